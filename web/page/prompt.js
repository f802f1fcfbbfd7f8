// The line in which a sentence or a query is typed.

import { button, h } from "./dom.js";

export class Prompt {
  /** @type {string[]} The latest last. */
  #history = [];
  #position = 0;
  #onsubmit;

  /**
   * @param {{label: string, placeholder: string, action: string}} texts
   * @param {(text: string) => unknown} onsubmit
   * @param {import("./dom.js").Child[]} extras
   */
  constructor({ label, placeholder, action }, onsubmit, ...extras) {
    this.#onsubmit = onsubmit;
    this.input = h("input", {
      "aria-label": label,
      placeholder,
      dir: "auto",
      spellcheck: "false",
      autocapitalize: "off",
      autocomplete: "off",
      onkeydown: (event) => this.#press(event),
    });
    const submit = button(action, () => this.submit(), { class: "primary" });
    this.element = h("div", { class: "prompt" }, this.input, submit, extras);
  }

  submit(text = this.input.value) {
    this.input.value = text;
    if (!text.trim()) return;
    this.#history = [...this.#history.filter((old) => old !== text), text];
    this.#position = this.#history.length - 1;
    this.#onsubmit(text);
  }

  /**
   * Buttons that each submit a text.
   * @param {string[]} texts
   */
  suggestions(texts) {
    const chip = (/** @type {string} */ text) =>
      button(text, () => this.submit(text), { class: "chip", title: text });
    return h("div", { class: "chips" }, texts.map(chip));
  }

  focus() {
    this.input.focus();
    this.input.select();
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    // Enter and the arrows belong to an input method while it is composing. Safari says so by 229.
    if (event.isComposing || event.keyCode === 229) return;
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (event.key === "Enter") this.submit();
    else if (step && this.#history.length) {
      const isRecalled = this.input.value === this.#history[this.#position];
      if (!isRecalled && step > 0) return;
      this.#position = isRecalled ? Math.max(this.#position + step, 0) : this.#history.length - 1;
      this.input.value = this.#history[this.#position] ?? "";
    } else return;
    event.preventDefault();
  }
}
