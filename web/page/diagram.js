// A picture that the server has drawn as SVG: a tree, a chart or a lattice. It can be panned and zoomed, and its
// parts can be chosen with the pointer or the keys.

import { SVG, h, iconButton, svgFrom } from "./dom.js";

/** A picture is first shown whole if that takes one of these scales, and else in part at the usual one. */
const [SMALLEST, USUAL, LARGEST] = [0.62, 0.85, 1.3];
const STEP = 1.25;

/**
 * @typedef {object} Options
 * @property {string} name what the picture is
 * @property {string} key its parts are the groups with `data-{key}`
 * @property {(part: string) => string} describe a part, for those who cannot see it
 * @property {(part: string) => unknown} onchoose
 * @property {boolean} [choosesOnMove] whether the arrow keys also choose
 * @property {(part: string, key: string) => string | undefined} [neighbour] where an arrow key leads
 */

export class Diagram {
  #options;
  /** @type {SVGSVGElement | null} */
  #svg = null;
  /** @type {Map<string, SVGGElement>} */
  parts = new Map();
  /** @type {Map<string, DOMRect>} In reading order. Empty until the picture is on the screen. */
  #boxes = new Map();
  /** @type {number | null} The scale, if it was chosen. */
  #zoom = null;
  #scale = 1;
  /** @type {string | undefined} The part that the Tab key leads to. */
  #current;
  /** How far the picture was scrolled when it was last on the screen. */
  #scrolled = { left: 0, top: 0 };
  /** @type {{left: number, top: number} | null} Where to scroll a new picture to, if not to its current part. */
  #resume = null;
  #canvas = h("div", {
    class: "canvas",
    onpointerdown: (event) => this.#pan(event),
    onscroll: () => {
      if (this.element.clientWidth)
        this.#scrolled = { left: this.#canvas.scrollLeft, top: this.#canvas.scrollTop };
      this.#pin();
    },
    onkeydown: (event) => this.#press(event),
    onclick: (event) =>
      this.#choose(event.target.closest(".part")?.getAttribute(`data-${this.#options.key}`)),
    onwheel: (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.#zoomTo(this.#scale * STEP ** Math.max(-1, Math.min(1, -event.deltaY / 40)), event);
    },
  });
  /** @type {HTMLElement} */
  element = h(
    "div",
    { class: "diagram" },
    this.#canvas,
    h(
      "div",
      { class: "zoom" },
      iconButton("minus", "Zoom out", () => this.#zoomTo(this.#scale / STEP)),
      iconButton("fit", "Fit the picture", () => this.#zoomTo(this.#fitting())),
      iconButton("plus", "Zoom in", () => this.#zoomTo(this.#scale * STEP)),
    ),
  );

  /** @param {Options} options */
  constructor(options) {
    this.#options = options;
    new ResizeObserver(() => this.#arrange()).observe(this.element);
  }

  /**
   * @param {string} text SVG from the server
   * @param {string} [current] the part that the keys start from
   * @param {boolean} [staysPut] whether to keep the view where it is, and not to scroll to that part
   */
  show(text, current, staysPut = false) {
    const { key, name, describe } = this.#options;
    const hadFocus = this.#canvas.contains(document.activeElement);
    const svg = (this.#svg = svgFrom(text));
    Object.assign(svg, { role: "group", ariaLabel: name });
    [this.parts, this.#boxes] = [new Map(), new Map()];
    for (const group of /** @type {NodeListOf<SVGGElement>} */ (svg.querySelectorAll(`[data-${key}]`))) {
      const part = group.getAttribute(`data-${key}`) ?? "";
      group.classList.add("part");
      this.parts.set(part, Object.assign(group, { role: "button", ariaLabel: describe(part), tabIndex: -1 }));
    }
    this.#resume = staysPut ? { ...this.#scrolled } : null;
    this.#canvas.replaceChildren(svg);
    this.#setCurrent(
      current !== undefined && this.parts.has(current) ? current : this.parts.keys().next().value,
    );
    this.#arrange();
    if (hadFocus) this.parts.get(this.#current ?? "")?.focus({ preventScroll: true });
  }

  /** Forgets the scale that was chosen. */
  reset() {
    this.#zoom = null;
  }

  /**
   * Gives a class to some parts, and takes it from the rest.
   * @param {string} name
   * @param {(part: string) => unknown} has
   */
  mark(name, has) {
    for (const [part, group] of this.parts) {
      group.classList.toggle(name, Boolean(has(part)));
      if (name === "chosen") group.ariaPressed = `${Boolean(has(part))}`;
    }
  }

  /** @param {string | undefined} part */
  focus(part = this.#current) {
    this.reveal(part);
    this.parts.get(part ?? "")?.focus({ preventScroll: true });
  }

  /**
   * Scrolls to a part, unless it is in view.
   * @param {string | undefined} part
   */
  reveal(part) {
    this.#setCurrent(part);
    const [box, view] = [
      this.parts.get(part ?? "")?.getBoundingClientRect(),
      this.#canvas.getBoundingClientRect(),
    ];
    if (!box) return;
    const isBeside = box.left < view.left || box.right > view.left + this.#canvas.clientWidth;
    const isBeyond = box.top < view.top + 36 || box.bottom > view.top + this.#canvas.clientHeight;
    const [right, down] = [
      (box.left + box.right - view.left - view.right) / 2,
      (box.top + box.bottom - view.top - view.bottom) / 2,
    ];
    this.#canvas.scrollBy(isBeside ? right : 0, isBeyond ? down : 0);
  }

  /** @param {string | undefined} part */
  #setCurrent(part) {
    this.parts.get(this.#current ?? "")?.setAttribute("tabindex", "-1");
    this.parts.get(part ?? "")?.setAttribute("tabindex", "0");
    this.#current = part;
  }

  /** Scales the picture, and the first time puts a box behind each part, to be clicked and lit. */
  #arrange() {
    if (!this.element.clientWidth) return;
    const whole = this.#fitting();
    this.#resize(this.#zoom ?? (whole < SMALLEST ? USUAL : whole));
    if (this.#boxes.size) return;
    const boxes = [...this.parts].map(([part, group]) => /** @type {const} */ ([part, group.getBBox()]));
    this.#boxes = new Map(boxes.sort(([, a], [, b]) => row(a) - row(b) || a.x - b.x));
    for (const [part, { x, y, width, height }] of this.#boxes) {
      const group = this.parts.get(part);
      const back = group?.querySelector(":scope > rect") ?? document.createElementNS(SVG, "rect");
      const sizes = { x: x - 6, y: y - 2, width: width + 12, height: height + 4, rx: 5 };
      if (!back.parentNode)
        for (const [name, size] of Object.entries(sizes)) back.setAttribute(name, `${size}`);
      back.classList.add(back.parentNode ? "frame" : "halo");
      group?.prepend(back);
    }
    if (this.#resume) this.#canvas.scrollTo(this.#resume);
    else this.reveal(this.#current);
  }

  #fitting() {
    const { width = 1, height = 1 } = this.#svg?.viewBox.baseVal ?? {};
    return Math.min(
      (this.element.clientWidth - 26) / width,
      (this.element.clientHeight - 26) / height,
      LARGEST,
    );
  }

  /** Keeps a group of the class `pinned` at the top of the view. */
  #pin() {
    this.#svg
      ?.querySelector(".pinned")
      ?.setAttribute("transform", `translate(0 ${this.#canvas.scrollTop / this.#scale})`);
  }

  /** @param {number} scale */
  #resize(scale) {
    this.#scale = scale;
    this.#pin();
    this.#svg?.setAttribute("width", `${this.#svg.viewBox.baseVal.width * scale}`);
    this.#svg?.setAttribute("height", `${this.#svg.viewBox.baseVal.height * scale}`);
  }

  /**
   * @param {number} scale
   * @param {{x: number, y: number}} [pivot] the point of the screen that stays where it is
   */
  #zoomTo(scale, pivot) {
    if (!this.#svg) return;
    const [view, before] = [this.#canvas.getBoundingClientRect(), this.#svg.getBoundingClientRect()];
    const { x, y } = pivot ?? { x: view.x + view.width / 2, y: view.y + view.height / 2 };
    this.#resize((this.#zoom = Math.max(0.01, Math.min(scale, 4))));
    const after = this.#svg.getBoundingClientRect();
    const ratio = after.width / before.width;
    this.#canvas.scrollBy(after.x + (x - before.x) * ratio - x, after.y + (y - before.y) * ratio - y);
  }

  /** @param {PointerEvent} start */
  #pan(start) {
    const canvas = this.#canvas;
    const isOnScrollBar =
      start.target === canvas && (start.offsetX > canvas.clientWidth || start.offsetY > canvas.clientHeight);
    if (start.button !== 0 || start.pointerType === "touch" || isOnScrollBar) return;
    const [{ scrollLeft, scrollTop }, drag] = [canvas, new AbortController()];
    /** @param {PointerEvent} event */
    const move = ({ x, y, pointerId }) => {
      // Once it is captured, the pointer's release is no click on a part.
      if (Math.hypot(x - start.x, y - start.y) > 4) canvas.setPointerCapture(pointerId);
      if (canvas.hasPointerCapture(pointerId))
        canvas.scrollTo(scrollLeft + start.x - x, scrollTop + start.y - y);
    };
    addEventListener("pointermove", move, drag);
    addEventListener("pointerup", () => drag.abort(), drag);
  }

  /** @param {string | undefined} part */
  #choose(part) {
    if (part === undefined) return;
    this.#setCurrent(part);
    this.#options.onchoose(part);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const [{ key }, part] = [event, this.#current];
    if (event.ctrlKey || event.metaKey || event.altKey || part === undefined) return;
    const scale = {
      "+": this.#scale * STEP,
      "=": this.#scale * STEP,
      "-": this.#scale / STEP,
      0: this.#fitting(),
    }[key];
    if (scale) this.#zoomTo(scale);
    else if (key === "Enter" || key === " ") this.#choose(part);
    else if (key.startsWith("Arrow")) {
      const next = this.#options.neighbour?.(part, key) ?? this.#nearest(part, key) ?? part;
      this.focus(next);
      if (this.#options.choosesOnMove) this.#choose(next);
    } else return;
    event.preventDefault();
  }

  /**
   * Left and right follow the reading order, which reaches every part.
   * @param {string} part
   * @param {string} key
   */
  #nearest(part, key) {
    const [order, from] = [[...this.#boxes.keys()], this.#boxes.get(part)];
    const direction = key === "ArrowRight" || key === "ArrowDown" ? 1 : -1;
    if (!from || key === "ArrowLeft" || key === "ArrowRight") return order[order.indexOf(part) + direction];
    /** @param {DOMRect} box */
    const distance = (box) =>
      Math.abs(box.y - from.y) * 4 + Math.abs(box.x + box.width / 2 - from.x - from.width / 2);
    const ahead = [...this.#boxes].filter(([, box]) => (row(box) - row(from)) * direction > 0);
    return ahead.sort(([, a], [, b]) => distance(a) - distance(b))[0]?.[0];
  }
}

/** @param {DOMRect} box */
const row = (box) => Math.round(box.y / 12);
