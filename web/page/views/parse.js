// The view in which a sentence is typed and parsed.

import { Task } from "../api.js";
import { blank, counted, dropdown, fill, h, icon, isOn, toggle } from "../dom.js";
import { Prompt } from "../prompt.js";
import { Chart } from "./chart.js";
import { Trees } from "./trees.js";
import { explanation } from "./why.js";

/** @implements {View} */
export class ParseView {
  #bench;
  #sentence = "";
  #task = new Task();
  #count = h("strong", { class: "count", role: "status" });
  #wantsChart = toggle("Chart", () => this.refresh(), { title: "Show every constituent that was found" });
  #why = h("section", { class: "why", "aria-label": "Why there is no parse", tabindex: 0, hidden: true });
  #blank = h("div", { class: "filler" });
  #suggestions = h("span", { class: "suggestions" });
  /** @type {HTMLInputElement} */
  #start = h("input", {
    spellcheck: "false",
    onchange: () => this.#bench.session.read({ start: this.#start.value }),
  });
  /** @type {HTMLInputElement} */
  #tokenize = h("input", {
    type: "checkbox",
    onchange: () => this.#bench.session.read({ tokenize: this.#tokenize.checked }),
  });
  /** @type {HTMLInputElement} */
  #ignoreCase = h("input", {
    type: "checkbox",
    onchange: () => this.#bench.session.read({ ignoreCase: this.#ignoreCase.checked }),
  });
  prompt = new Prompt(
    { label: "Sentence", placeholder: "Type a sentence", action: "Parse" },
    (sentence) => this.#parse(sentence),
    dropdown(
      h(
        "button",
        { type: "button", class: "quiet square", "aria-label": "Options", title: "Options" },
        icon("options"),
      ),
      h("label", {}, this.#tokenize, "Split off punctuation, and text without spaces"),
      h("label", {}, this.#ignoreCase, "Ignore capitals"),
      h("label", {}, "Start category", this.#start),
    ),
  );

  /** @param {Bench} bench */
  constructor(bench) {
    this.#bench = bench;
    this.trees = new Trees(bench, this.#task);
    this.chart = new Chart(bench);
    this.bar = h(
      "div",
      { class: "bar" },
      this.#count,
      this.#suggestions,
      this.trees.controls,
      this.#wantsChart,
    );
    this.element = h(
      "div",
      { class: "view" },
      this.prompt.element,
      this.#task.element,
      this.bar,
      this.#why,
      this.#blank,
      this.trees.element,
      this.chart.element,
    );
    this.#display(null);
    bench.session.addEventListener("loaded", () => this.#showOptions());
  }

  refresh() {
    const { sentences } = this.#bench.session.project;
    if (this.#sentence) this.#parse(this.#sentence);
    else if (sentences.length) this.prompt.submit(sentences[0]);
    else this.#invite();
  }

  focus() {
    this.prompt.focus();
  }

  stop() {
    this.#task.stop();
  }

  /** @param {string} key */
  press(key) {
    if (!this.trees.element.hidden) this.trees.press(key);
  }

  #showOptions() {
    const { reading, loaded } = this.#bench.session;
    [this.#tokenize.checked, this.#ignoreCase.checked] = [reading.tokenize, reading.ignoreCase];
    if (document.activeElement !== this.#start) this.#start.value = reading.start;
    this.#start.placeholder = reading.start ? "" : (loaded?.grammar?.start ?? "");
  }

  /** Offers the first sentences of a suite. */
  #invite() {
    const suite = this.#bench.session.files.find((file) => file.role === "suite")?.text ?? "";
    const lines = suite
      .slice(0, 20_000)
      .split("\n")
      .map((line) => line.trim());
    const sentences = lines
      .filter((line) => line && !line.startsWith("#"))
      .slice(0, 5)
      .map((line) => line.replace(/^(\*|(\d+|\?) *:(?!\d)) */, ""));
    const text =
      "You will see its trees, or why it has none. It is parsed again whenever the grammar changes.";
    fill(this.#blank, blank("Type a sentence", h("p", {}, text), this.prompt.suggestions(sentences)));
  }

  /** @param {string} sentence */
  #parse(sentence) {
    const { session } = this.#bench;
    this.#sentence = sentence;
    this.#task.run(async (signal) => {
      try {
        const parsed = await session.ask("parse", { sentence }, signal);
        const part = parsed.why || isOn(this.#wantsChart) ? this.chart : this.trees;
        if (parsed.why) this.#report(sentence, parsed, null);
        await part.show(sentence, parsed, signal);
        if (!parsed.why) this.#report(sentence, parsed, part);
        else this.#display(part, parsed);
      } catch (error) {
        if (!signal.aborted || this.#task.element.ariaBusy === null) this.#display(null);
        throw error;
      }
    });
  }

  /**
   * @param {string} sentence
   * @param {Parsed} parsed
   * @param {Trees | Chart | null} part
   */
  #report(sentence, parsed, part) {
    const { words, count, why } = parsed;
    this.#count.textContent = why ? "No parse" : counted(BigInt(count), "parse");
    this.#count.classList.toggle("none", Boolean(why));
    fill(this.#why, why && explanation(this.#bench, words, why));
    const others = this.#bench.session.project.sentences.filter((other) => other !== sentence);
    fill(this.#suggestions, others.length > 0 && ["Try", this.prompt.suggestions(others)]);
    this.#display(part ?? (this.chart.element.hidden ? null : this.chart), parsed);
  }

  /**
   * @param {Trees | Chart | null} part
   * @param {Parsed} [parsed]
   */
  #display(part, parsed) {
    this.bar.hidden = !parsed;
    this.#why.hidden = !parsed?.why;
    this.#wantsChart.hidden = Boolean(parsed?.why);
    this.#blank.hidden = Boolean(this.#sentence);
    this.trees.element.hidden = this.trees.controls.hidden = part !== this.trees;
    this.chart.element.hidden = part !== this.chart;
  }
}
