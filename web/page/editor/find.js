// The editor's search bar. The browser's own search would see only the lines that are on the screen.

import { h, iconButton } from "../dom.js";
import { ends } from "./text.js";

/** @typedef {import("./text.js").Selection} Selection */

export class Finder {
  #buffer;
  #editor;
  /** @type {HTMLInputElement} */
  #input = h("input", {
    "aria-label": "Find in the file",
    placeholder: "Find",
    spellcheck: "false",
    oninput: () => this.#find(0),
    onkeydown: (event) => this.#press(event),
  });
  #verdict = h("span", { class: "muted", role: "status" });
  element = h(
    "div",
    { class: "finder", hidden: true },
    this.#input,
    this.#verdict,
    iconButton("previous", "Previous match", () => this.#find(-1)),
    iconButton("next", "Next match", () => this.#find(1)),
    iconButton("close", "Close the search", () => this.#close()),
  );

  /**
   * @param {import("./text.js").TextBuffer} buffer
   * @param {{selection: () => Selection, onfound: (match: Selection) => unknown, onclose: () => unknown}} editor
   */
  constructor(buffer, editor) {
    this.#buffer = buffer;
    this.#editor = editor;
    buffer.addEventListener("change", () => (this.#verdict.textContent &&= ""));
  }

  /** Opens the bar, with the selected words in it. */
  open() {
    const [from, to] = ends(this.#editor.selection());
    if (from.line === to.line && from.column < to.column) this.#input.value = this.#buffer.slice(from, to);
    this.element.hidden = false;
    this.#input.focus();
    this.#input.select();
  }

  #close() {
    this.element.hidden = true;
    this.#editor.onclose();
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (event.isComposing) return;
    if (event.key === "Enter") this.#find(event.shiftKey ? -1 : 1);
    else if (event.key === "Escape") this.#close();
    else return;
    event.preventDefault();
  }

  /**
   * Selects the nearest match, going round the end of the file. Capitals count only if one is typed.
   * @param {-1 | 0 | 1} direction zero lets the match begin where the selection does
   */
  #find(direction) {
    const [wanted, { lines }] = [this.#input.value, this.#buffer];
    this.#verdict.textContent = "";
    if (!wanted) return;
    const escaped = wanted.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    const pattern = new RegExp(escaped, wanted === wanted.toLowerCase() ? "gi" : "g");
    const [start] = ends(this.#editor.selection());
    for (let step = 0; step <= lines.length; step++) {
      const line = (start.line + (direction < 0 ? lines.length - step : step)) % lines.length;
      const columns = [...lines[line].matchAll(pattern)].map((match) => match.index);
      const column =
        direction < 0
          ? columns.findLast((column) => step > 0 || column < start.column)
          : columns.find((column) => step > 0 || column >= start.column + direction);
      if (column === undefined) continue;
      this.#editor.onfound({ anchor: { line, column }, head: { line, column: column + wanted.length } });
      return;
    }
    this.#verdict.textContent = "Not found";
  }
}
