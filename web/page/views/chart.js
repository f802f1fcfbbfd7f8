// All that was found in a sentence, and the constituents over the chosen words.

import { Task } from "../api.js";
import { Diagram } from "../diagram.js";
import { SVG, button, counted, fill, h } from "../dom.js";
import { exportMenu } from "../export.js";
import { fieldsAlong } from "../paths.js";
import { card, wordsOf } from "./card.js";

export class Chart {
  #bench;
  #sentence = "";
  /** @type {string[]} */
  #words = [];
  /** @type {Replies["chart"]["bars"]} */
  #bars = [];
  /** The span of the chosen bar, as text. */
  #chosen = "";
  /** @type {Miss[]} */
  #misses = [];
  #task = new Task();
  #diagram = new Diagram({
    name: "Chart",
    key: "bar",
    choosesOnMove: true,
    describe: (bar) => `${this.#bars[+bar].label}: ${wordsOf(this.#words, this.#bars[+bar].span)}`,
    onchoose: (bar) => this.#choose(+bar),
  });
  #legend = h("p", { class: "legend" });
  #cards = h("div");
  element = h(
    "div",
    { class: "stage" },
    h(
      "div",
      { class: "panes" },
      h(
        "div",
        { class: "pane" },
        h(
          "div",
          { class: "overlay" },
          h("span", { class: "eyebrow" }, "Chart"),
          exportMenu("chart", (format) =>
            this.#bench.session.ask("chart", { sentence: this.#sentence, export: format }),
          ),
        ),
        this.#diagram.element,
      ),
      this.#legend,
    ),
    h("aside", { class: "side", "aria-label": "Chosen constituents" }, this.#task.element, this.#cards),
  );

  /** @param {Bench} bench */
  constructor(bench) {
    this.#bench = bench;
  }

  /**
   * @param {string} sentence
   * @param {Parsed} parsed
   * @param {AbortSignal} signal
   */
  async show(sentence, { words, why }, signal) {
    const { svg, bars, leftOut } = await this.#bench.session.ask("chart", { sentence }, signal);
    const { pieces = [], misses = [], unknown = [] } = why && !("error" in why) ? why : {};
    const blamed = misses
      .flatMap((miss) => miss.values.map(({ span }) => span))
      .filter(([start, end]) => end - start === 1);
    /** @param {unknown} span */
    const barOver = (span) => bars.findIndex((bar) => `${bar.span}` === `${span}`);
    const wanted = [sentence === this.#sentence && this.#chosen, blamed[0], pieces[0]].map(barOver);
    const chosen = wanted.find((bar) => bar >= 0) ?? bars.length - 1;
    if (sentence !== this.#sentence) this.#diagram.reset();
    [this.#sentence, this.#words, this.#bars, this.#misses] = [sentence, words, bars, misses];

    this.#diagram.show(svg, `${chosen}`);
    this.#pinWords();
    const largest = new Set(pieces.map(barOver));
    this.#diagram.mark("piece", (bar) => largest.has(+bar));
    for (const position of [...unknown.map((word) => word.position), ...blamed.map(([start]) => start)]) {
      this.element.querySelector(`[data-word="${position}"]`)?.classList.add("blamed");
    }
    fill(
      this.#legend,
      pieces.length > 0 && h("span", { class: "piece" }, "the largest pieces"),
      leftOut > 0 && `The ${counted(leftOut, "longest span")} are left out.`,
    );
    if (chosen >= 0) return this.#choose(chosen);
    this.#task.clear();
    fill(this.#cards, h("p", { class: "card muted" }, "The grammar finds nothing in these words."));
  }

  /** Has the words stay in view above the bars, as the chart scrolls. */
  #pinWords() {
    const words = this.element.querySelectorAll("[data-word]");
    const [strip, back] = [document.createElementNS(SVG, "g"), document.createElementNS(SVG, "rect")];
    for (const [name, size] of Object.entries({ y: -20, width: "100%", height: 56 }))
      back.setAttribute(name, `${size}`);
    strip.classList.add("pinned");
    words[0]?.parentNode?.append(strip);
    strip.append(back, ...words);
  }

  /** @param {number} bar */
  #choose(bar) {
    this.#chosen = `${this.#bars[bar].span}`;
    this.#diagram.mark("chosen", (part) => +part === bar);
    this.#list(this.#bars[bar].span, []);
  }

  /**
   * Marks the fields that hold a value which the explanation blames.
   * @param {Constituent} constituent
   */
  #blame({ span, matrix }) {
    const marks = new Map();
    for (const { path, values } of this.#misses) {
      const field = fieldsAlong(matrix ?? [], path)[path.length - 1];
      const isBlamed = values.some(
        (witness) => `${witness.span}` === `${span}` && witness.value === field?.[1].join(""),
      );
      if (isBlamed) marks.set(field, "clashes");
    }
    return marks;
  }

  /**
   * @param {Span} span
   * @param {HTMLElement[]} earlier the cards that are there already
   */
  #list(span, earlier) {
    this.#task.run(async (signal) => {
      const which = { sentence: this.#sentence, span, from: earlier.length };
      const { constituents, total } = await this.#bench.session.ask("constituents", which, signal);
      const cards = constituents.map((found) =>
        card(this.#bench, found, {
          words: this.#words,
          marks: this.#blame(found),
          text: async () => found.text ?? "",
        }),
      );
      const all = [...earlier, ...cards];
      const more =
        all.length < total &&
        button(`Show more of the ${total}`, () => this.#list(span, all), { class: "more" });
      fill(this.#cards, all, more);
      if (earlier.length) cards[0]?.querySelector("button")?.focus();
      else this.#cards.parentElement?.scrollTo(0, 0);
    });
  }
}
