// The line in which a sentence or a query is typed, with its button and its history.

import { button, h } from "./dom.js";

export class Prompt {
  /** @type {string[]} The latest last. */
  #history = [];
  #position = 0;
  #handlers;
  /** Whether the text has been submitted and not touched since. The view's own keys then work in the box. */
  #isAtRest = false;

  /**
   * @param {{label: string, placeholder: string, action: string}} texts
   * @param {{onsubmit: (text: string) => unknown, onkey: (key: string) => boolean}} handlers `onkey` tells
   *   whether the view has used the key
   * @param {import("./dom.js").Child[]} extras
   */
  constructor({ label, placeholder, action }, handlers, ...extras) {
    this.#handlers = handlers;
    this.input = h("input", {
      "aria-label": label,
      placeholder,
      dir: "auto",
      spellcheck: "false",
      autocapitalize: "off",
      autocomplete: "off",
      oninput: () => (this.#isAtRest = false),
      onpointerdown: () => (this.#isAtRest = false),
      onkeydown: (event) => this.#press(event),
    });
    const submit = button(action, () => this.submit(), { class: "primary" });
    this.element = h("div", { class: "prompt" }, this.input, submit, extras);
  }

  submit(text = this.input.value) {
    this.recall(text);
    if (text.trim()) this.#handlers.onsubmit(text);
  }

  /**
   * Puts a text in the box and in the history.
   * @param {string} text
   */
  recall(text) {
    this.input.value = text;
    if (!text.trim()) return;
    this.#history = [...this.#history.filter((old) => old !== text), text];
    [this.#position, this.#isAtRest] = [this.#history.length - 1, true];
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
    if (/^(Arrow|Home|End)/.test(event.key)) this.#isAtRest = false;
    if (event.key === "Enter") this.submit();
    else if (step && this.#history.length) {
      const isRecalled = this.input.value === this.#history[this.#position];
      if (!isRecalled && step > 0) return;
      this.#position = isRecalled ? Math.max(this.#position + step, 0) : this.#history.length - 1;
      this.input.value = this.#history[this.#position] ?? "";
    } else if (!this.#isAtRest || event.metaKey || !this.#handlers.onkey(event.key)) return;
    event.preventDefault();
  }
}
