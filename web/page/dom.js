// Small helpers that build the page's elements. A string only ever becomes a text node or the value of an
// attribute, so nothing that a user wrote can be read as markup.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * An element. An attribute such as `onclick` adds a listener, and one that is false is left out.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} name
 * @param {Record<string, string | number | boolean | undefined | ((event: any) => unknown)>} attributes
 * @param {(Child | Child[])[]} children
 */
export function h(name, attributes = {}, ...children) {
  const element = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(key.slice(2), value);
    else if (value !== false && value !== undefined)
      element.setAttribute(key, value === true ? "" : `${value}`);
  }
  fill(element, ...children);
  return element;
}

/**
 * Replaces the children of an element.
 * @param {Element} element
 * @param {(Child | Child[])[]} children
 */
export function fill(element, ...children) {
  const fragment = new DocumentFragment();
  for (const child of children.flat()) if (child) fragment.append(child);
  element.replaceChildren(fragment);
}

/** @type {WeakMap<Element, string>} */
const drawnStates = new WeakMap();

/**
 * Fills an element again only if what it shows has changed, so that its buttons keep their clicks and their focus.
 * @param {Element} element
 * @param {unknown} state all that `draw` depends on
 * @param {() => Child[]} draw
 */
export function refill(element, state, draw) {
  const spelled = JSON.stringify(state);
  if (drawnStates.get(element) !== spelled) fill(element, draw());
  drawnStates.set(element, spelled);
}

/**
 * The letter of a shortcut. On a keyboard of another script, it is the Latin letter in the same place.
 * @param {KeyboardEvent} event
 */
export const letterOf = ({ key, code }) =>
  (/^Key/.test(code) && /^[^ -~]$/.test(key) ? code.slice(3) : key).toLowerCase();

/**
 * @param {Child | Child[]} label
 * @param {(event: MouseEvent) => unknown} onclick
 * @param {Parameters<typeof h>[1]} attributes
 */
export const button = (label, onclick, attributes = {}) =>
  h("button", { type: "button", onclick, ...attributes }, label);

/**
 * A button that stays down.
 * @param {string} label
 * @param {(isOn: boolean) => unknown} onchange
 * @param {Parameters<typeof h>[1]} attributes
 */
export function toggle(label, onchange, attributes = {}) {
  const flip = () => {
    element.ariaPressed = `${!isOn(element)}`;
    onchange(isOn(element));
  };
  const element = button(label, flip, { "aria-pressed": "false", ...attributes });
  return element;
}

/** @param {Element} element */
export const isOn = (element) => element.ariaPressed === "true";

const ICONS = {
  previous: "M10 3.5 5.5 8l4.5 4.5",
  next: "M6 3.5 10.5 8 6 12.5",
  plus: "M8 3.5v9M3.5 8h9",
  close: "M4 4l8 8M12 4l-8 8",
  minus: "M3.5 8h9",
  fit: "M6 3H3v3M10 3h3v3M6 13H3v-3M10 13h3v-3",
  panel: "M2 3h12v10H2zM6.5 3v10",
  theme: "M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11v11M8 5.5h4.5M8 8h5.5M8 10.5h4.5",
  keys: "M1.5 4h13v8h-13zM5 9.5h6M4 6.5h.5M6.5 6.5H7M9 6.5h.5M11.5 6.5h.5",
  export: "M8 2.5V10M5 7.5l3 3 3-3M3 13.5h10",
  options: "M2.5 5h11M2.5 11h11M6 3v4M10 9v4",
};

export const SVG = "http://www.w3.org/2000/svg";

/** @param {string} text SVG in which the server has escaped all that users wrote */
export const svgFrom = (text) =>
  /** @type {SVGSVGElement} */ (
    /** @type {Element} */ (new DOMParser().parseFromString(text, "image/svg+xml").documentElement)
  );

/** @param {keyof typeof ICONS} name */
export function icon(name) {
  const [svg, path] = [document.createElementNS(SVG, "svg"), document.createElementNS(SVG, "path")];
  svg.setAttribute("viewBox", "0 0 16 16");
  svg.classList.add("icon");
  svg.ariaHidden = "true";
  path.setAttribute("d", ICONS[name]);
  svg.append(path);
  return svg;
}

/**
 * @param {keyof typeof ICONS} name
 * @param {string} label
 * @param {(event: MouseEvent) => unknown} onclick
 */
export const iconButton = (name, label, onclick) =>
  button(icon(name), onclick, { class: "quiet square", "aria-label": label, title: label });

/**
 * Has `opener` show `content` in a box below itself.
 * @param {HTMLButtonElement} opener
 * @param {Child[]} content
 */
export function dropdown(opener, ...content) {
  const box = h("div", { popover: true, class: "dropdown" }, content);
  opener.popoverTargetElement = box;
  box.addEventListener("beforetoggle", () => {
    const { top, right, bottom } = opener.getBoundingClientRect();
    const [above, below] =
      bottom > innerHeight - 120 ? ["auto", `${innerHeight - top + 4}px`] : [`${bottom + 4}px`, "auto"];
    box.style.inset = `${above} ${Math.max(innerWidth - right, 8)}px ${below} auto`;
  });
  return h("span", { class: "opener" }, opener, box);
}

/**
 * What a view says before it has anything to show.
 * @param {string} title
 * @param {(Child | Child[])[]} rest
 */
export const blank = (title, ...rest) => h("div", { class: "blank" }, h("h2", {}, title), ...rest);

/**
 * `1 parse`, `28,250 parses`.
 * @param {number | bigint} count
 * @param {string} noun
 */
export const counted = (count, noun, plural = `${noun}s`) =>
  `${count.toLocaleString("en")} ${Number(count) === 1 ? noun : plural}`;

/**
 * A message, with what it has between backquotes as code.
 * @param {string} message
 */
export const withCode = (message) =>
  message.split(/`(.+?)`/).map((text, at) => (at % 2 ? h("code", {}, text) : text));

/** @param {string} path */
export const baseName = (path) => path.replace(/^.*[/\\]/, "");

/**
 * A link to a line of a file.
 * @param {Workbench} workbench
 * @param {Place | null} place
 */
export const placeLink = (workbench, place) =>
  place &&
  button(`${baseName(place.file)}:${place.line}`, () => workbench.reveal(place), { class: "link place" });

/**
 * Offers a text as a file.
 * @param {string} name
 * @param {string} text
 */
export function download(name, text) {
  const address = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  h("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

const toasts = document.body.appendChild(h("div", { class: "toasts", role: "status" }));

/**
 * Says something in passing, in place of what was said before.
 * @param {string} message
 */
export function toast(message) {
  const element = h("p", {}, message);
  fill(toasts, message && element);
  setTimeout(() => element.remove(), 4000);
}

/** @param {string} text what to put on the clipboard */
export const copy = (text) => navigator.clipboard.writeText(text).then(() => toast("Copied."));
