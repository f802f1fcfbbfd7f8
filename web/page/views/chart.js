// The chart of a sentence: a bar for each stretch of words in which the parser found something, and beside it
// the constituents of the chosen bar.

import { Diagram } from "../diagram.js";
import { SVG, button, counted, fill, h } from "../dom.js";
import { exportMenu } from "../export.js";
import { fieldsAlong } from "../paths.js";
import { Task } from "../task.js";
import { card, wordsOf } from "./card.js";

export class Chart {
  #workbench;
  #task;
  /** @type {Analysis | null} What the chart on the screen belongs to. */
  #analysis = null;
  /** @type {Replies["chart"]["bars"]} */
  #bars = [];
  /** The span of the chosen bar, as text. */
  #chosen = "";
  /** @type {Miss[]} */
  #misses = [];
  #diagram = new Diagram({
    name: "Chart",
    key: "bar",
    choosesOnMove: true,
    describe: (bar) =>
      `${this.#bars[+bar].label}: ${wordsOf(this.#analysis?.words ?? [], this.#bars[+bar].span)}`,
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
          exportMenu("chart", async (format) => {
            const { workspace, sentence } = this.#analysis ?? {};
            return workspace?.ask("chart", { sentence, export: format }) ?? {};
          }),
        ),
        this.#diagram.element,
      ),
      this.#legend,
    ),
    h("aside", { class: "side", "aria-label": "Chosen constituents" }, this.#cards),
  );

  /** @param {Workbench} workbench */
  constructor(workbench) {
    this.#workbench = workbench;
    this.#task = new Task(workbench.session.activity, "Listing constituents", {
      onfail: () => fill(this.#cards),
    });
    this.#cards.before(this.#task.element);
  }

  /**
   * @param {Analysis} analysis
   * @param {AbortSignal} signal
   */
  async show(analysis, signal) {
    const { workspace, sentence, why } = analysis;
    const { svg, bars, leftOut } = await workspace.ask("chart", { sentence }, signal);
    const isSameSentence = sentence === this.#analysis?.sentence;
    const { pieces = [], misses = [], unknown = [] } = why && !("error" in why) ? why : {};
    const blamed = misses
      .flatMap((miss) => miss.values.map(({ span }) => span))
      .filter(([start, end]) => end - start === 1);
    /** @param {unknown} span */
    const barOver = (span) => bars.findIndex((bar) => `${bar.span}` === `${span}`);
    const wanted = [isSameSentence && this.#chosen, blamed[0], pieces[0]].map(barOver);
    const chosen = wanted.find((bar) => bar >= 0) ?? bars.length - 1;
    if (!isSameSentence) {
      this.#diagram.reset();
      fill(this.#cards);
    }
    [this.#analysis, this.#bars, this.#misses] = [analysis, bars, misses];

    this.#diagram.show(svg, `${chosen}`, isSameSentence);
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
    if (!this.#analysis) return;
    const { workspace, sentence, words } = this.#analysis;
    this.#task.run(async (signal) => {
      const which = { sentence, span, from: earlier.length };
      const { constituents, total } = await workspace.ask("constituents", which, signal);
      const cards = constituents.map((found) =>
        card(this.#workbench, found, {
          words,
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
