// The results of the project's suites, as they come in.

import { Task } from "../api.js";
import { blank, button, counted, fill, h, isOn, placeLink, toggle } from "../dom.js";

/** The most rows in the table. Failures come first. */
const MOST_ROWS = 1000;

/** @typedef {SuiteResult & {file: string}} Result */

/** @implements {View} */
export class SuiteView {
  #bench;
  /** @type {Result[]} */
  #results = [];
  #task = new Task();
  #tally = h("strong", { class: "count", role: "status" });
  #progress = h("progress", { "aria-label": "Sentences done", hidden: true });
  #failuresOnly = toggle("Failures only", () => this.#draw());
  #table = h("div", { class: "scroll" });

  /** @param {Bench} bench */
  constructor(bench) {
    this.#bench = bench;
    this.suites = bench.session.files.filter((file) => file.role === "suite");
    const bar = h(
      "div",
      { class: "bar" },
      this.#tally,
      h("span", { class: "suggestions" }, this.#progress),
      this.#failuresOnly,
      button("Run again", () => this.refresh()),
    );
    const advice = blank(
      "No suite is open",
      h(
        "p",
        {},
        "A suite is a file of sentences with what the grammar should make of each. Name one after the grammar on the command line.",
      ),
      h("pre", {}, "2: Kim sees the dog near the park\nthese dogs bark\n*these dog barks"),
    );
    this.element = h(
      "div",
      { class: "view" },
      this.suites.length ? [bar, this.#task.element, this.#table] : advice,
    );
  }

  refresh() {
    this.#task.run(async (signal) => {
      /** @type {Result[]} */
      const all = [];
      try {
        for (const { name, text } of this.suites) {
          for (let [from, end] = [0, 1]; from < end;) {
            const { total, results } = await this.#bench.session.ask(
              "suite",
              { suite: { name, text }, from },
              signal,
            );
            [from, end] = [from + results.length, total];
            for (const result of results) all.push({ ...result, file: name });
            Object.assign(this.#progress, { hidden: false, max: end, value: from });
            this.#results = all;
            this.#draw();
          }
        }
      } finally {
        this.#progress.hidden = true;
      }
    });
  }

  focus() {
    this.#failuresOnly.focus();
  }

  stop() {
    this.#task.stop();
  }

  #draw() {
    const [passed, failed] = [true, false].map((passes) =>
      this.#results.filter((result) => result.passes === passes),
    );
    this.#tally.textContent = `${passed.length.toLocaleString("en")} passed, ${failed.length.toLocaleString("en")} failed`;
    this.#tally.classList.toggle("none", failed.length > 0);
    const rows = isOn(this.#failuresOnly) ? failed : [...failed, ...passed];
    const head = ["Result", "Sentence", "Expected", "Parses", "Line"].map((title) =>
      h("th", { scope: "col" }, title),
    );
    fill(
      this.#table,
      h(
        "table",
        { class: "suite" },
        h("thead", {}, h("tr", {}, head)),
        h(
          "tbody",
          {},
          rows.slice(0, MOST_ROWS).map((row) => this.#row(row)),
        ),
      ),
      rows.length > MOST_ROWS &&
        h("p", { class: "card muted" }, `and ${counted(rows.length - MOST_ROWS, "more sentence")}`),
      rows.length === 0 && h("p", { class: "card muted" }, "Every sentence passes."),
    );
  }

  /** @param {Result} result */
  #row({ file, line, sentence, expected, passes, count, error }) {
    return h(
      "tr",
      { class: passes ? "passes" : "fails" },
      h("td", {}, h("span", { class: `dot ${passes ? "fine" : "error"}` }, passes ? "pass" : "fail")),
      h(
        "td",
        {},
        button(sentence, () => this.#bench.parse(sentence), { class: "link sentence", dir: "auto" }),
        error && h("small", {}, error),
      ),
      h("td", {}, expected),
      h("td", {}, count ?? "?"),
      h("td", {}, placeLink(this.#bench, { file, line })),
    );
  }
}
