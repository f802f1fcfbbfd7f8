// The options of parsing, which the Parse and Suite views share: the start category, and how words are taken.

import { button, dropdown, h, icon, refill } from "../dom.js";

/** @typedef {import("../session.js").Session} Session */

/**
 * The button beside the sentence, with its menu.
 * @param {Session} session
 */
export function optionsMenu(session) {
  /** @type {HTMLInputElement} */
  const start = h("input", {
    spellcheck: "false",
    onchange: () => session.read({ start: start.value.trim() }),
  });
  /** @param {"tokenize" | "ignoreCase"} name */
  const checkbox = (name) =>
    h("input", { type: "checkbox", onchange: (event) => session.read({ [name]: event.target.checked }) });
  const [tokenize, ignoreCase] = [checkbox("tokenize"), checkbox("ignoreCase")];
  session.addEventListener("loaded", () => {
    const { reading, loaded } = session;
    [tokenize.checked, ignoreCase.checked] = [reading.tokenize, reading.ignoreCase];
    if (document.activeElement !== start) start.value = reading.start;
    start.placeholder = reading.start ? "" : (loaded?.grammar?.start ?? "");
  });
  return dropdown(
    h(
      "button",
      { type: "button", class: "quiet square", "aria-label": "Options", title: "Options" },
      icon("options"),
    ),
    h("label", {}, tokenize, "Split off punctuation, and text without spaces"),
    h("label", {}, ignoreCase, "Ignore capitals"),
    h("label", {}, "Start category", start),
  );
}

/**
 * A line that tells of options which have been changed in the page, as they change the results.
 * @param {Session} session
 */
export function optionsNote(session) {
  const element = h("div", { class: "banner note options", hidden: true });
  session.addEventListener("loaded", () => {
    const [{ start, tokenize, ignoreCase }, usual] = [session.reading, session.project.reading];
    const changes = [
      start !== usual.start && `Sentences are parsed as ${start || "the grammar’s own start category"}.`,
      tokenize !== usual.tokenize && `Punctuation is ${tokenize ? "" : "not "}split off.`,
      ignoreCase !== usual.ignoreCase && `Capitals are ${ignoreCase ? "" : "not "}ignored.`,
    ].filter(Boolean);
    element.hidden = !changes.length;
    refill(element, changes, () => [
      h("p", {}, changes.join(" ")),
      button("Reset the options", () => session.read(usual), { class: "small" }),
    ]);
  });
  return element;
}
