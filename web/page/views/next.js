// The row under the sentence box that offers the words which can come next, while a sentence is being typed.

import { button, fill, h, withCode } from "../dom.js";

/** Milliseconds without a key, after which the words are asked for. */
const PAUSE = 120;

export class NextWords {
  element = h("div", { class: "next-words", role: "group", "aria-label": "Next words", hidden: true });
  #session;
  #input;
  #timer = 0;
  #asking = new AbortController();

  /**
   * @param {import("../session.js").Session} session
   * @param {HTMLInputElement} input
   */
  constructor(session, input) {
    this.#session = session;
    this.#input = input;
    if (!session.project.hasTypes) input.addEventListener("input", () => this.#schedule());
  }

  hide() {
    this.#cancel();
    this.element.hidden = true;
  }

  /** Asks again if words are on offer, since the grammar has changed. */
  refresh() {
    if (!this.element.hidden) this.#schedule();
  }

  #cancel() {
    clearTimeout(this.#timer);
    this.#asking.abort();
  }

  #schedule() {
    this.#cancel();
    this.#timer = window.setTimeout(() => this.#ask(), PAUSE);
  }

  /** A failure is passed over: parsing the sentence will tell of it. */
  async #ask() {
    const { signal } = (this.#asking = new AbortController());
    const text = this.#input.value;
    const reply = await this.#session.workspace?.ask("complete", { text }, signal).catch(() => null);
    if (signal.aborted) return;
    this.element.hidden = !reply;
    if (reply) this.#show(reply, text);
  }

  /**
   * @param {Replies["complete"]} reply
   * @param {string} text
   */
  #show({ stem, words, more, canEnd, doubt }, text) {
    const chip = (/** @type {string} */ word) =>
      button(word, () => this.#input.value === text && this.#type(`${stem}${word} `), { class: "chip" });
    const remarks = [
      more > 0 && `${more} more`,
      canEnd && "the sentence may end here",
      !canEnd && words.length === 0 && !doubt && "no sentence begins like this",
      doubt,
    ];
    const remark = remarks.filter(Boolean).join("; ");
    fill(this.element, words.map(chip), remark && h("span", { class: "muted" }, withCode(remark)));
  }

  /** @param {string} text */
  #type(text) {
    this.#input.value = text;
    this.#input.focus();
    this.#input.dispatchEvent(new Event("input"));
  }
}
