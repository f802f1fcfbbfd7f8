// The Suite view: each test sentence with its expected and its actual number of parses, as the results come in.

import { blank, button, counted, fill, h, isOn, placeLink, toggle } from "../dom.js";
import { Task } from "../task.js";
import { optionsNote } from "./options.js";

/** The most rows in the table. Failures come first. */
const MOST_ROWS = 1000;

/** @typedef {SuiteResult & {file: string}} Result */

/** @implements {View} */
export class SuiteView {
  #workbench;
  #suites;
  #task;
  /** @type {unknown[]} The workspace and the texts that the results come from. */
  #basis = [];
  #counts = { passed: 0, failed: 0, total: 0 };
  /** @type {Result[]} Results wait here while a button of the pointer is down, so that no row moves under it. */
  #waiting = [];
  #isPressed = false;
  #tally = h("strong", { class: "count", role: "status" });
  #progress = h("progress", { "aria-label": "Sentences done", hidden: true });
  #failuresOnly = toggle("Failures only", () => this.#draw());
  #failures = h("tbody");
  #passes = h("tbody");
  #footer = h("p", { class: "card muted" });

  /** @param {Workbench} workbench */
  constructor(workbench) {
    const { session } = (this.#workbench = workbench);
    this.#suites = session.files.filter((file) => file.role === "suite");
    this.#task = new Task(session.activity, "Running the suite", { onfail: () => this.#draw() });
    const bar = h(
      "div",
      { class: "bar" },
      this.#tally,
      h("span", { class: "suggestions" }, this.#progress),
      this.#failuresOnly,
      button("Run again", () => this.#run()),
    );
    const head = ["Result", "Sentence", "Expected", "Parses", "Line"].map((title) =>
      h("th", { scope: "col" }, title),
    );
    const table = h(
      "table",
      { class: "suite", onpointerdown: () => this.#holdRows() },
      h("thead", {}, h("tr", {}, head)),
      this.#failures,
      this.#passes,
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
    const content = [
      bar,
      optionsNote(session),
      this.#task.element,
      h("div", { class: "scroll" }, table, this.#footer),
    ];
    this.element = h("div", { class: "view" }, this.#suites.length ? content : advice);
  }

  refresh() {
    if (!this.#suites.length || this.#currentBasis().every((part, at) => part === this.#basis[at])) return;
    if (this.#task.wasStopped) this.#clear();
    else this.#run();
  }

  focus() {
    this.#failuresOnly.focus();
  }

  #currentBasis() {
    return [this.#workbench.session.workspace, ...this.#suites.map(({ text }) => text)];
  }

  #clear() {
    [this.#counts, this.#waiting] = [{ passed: 0, failed: 0, total: 0 }, []];
    for (const rows of [this.#failures, this.#passes]) fill(rows);
    this.#draw();
  }

  async #run() {
    await this.#task.run(async (signal) => {
      const workspace = await this.#workbench.session.current(signal);
      const suites = this.#suites.map(({ name, text }) => ({ name, text }));
      this.#basis = this.#currentBasis();
      this.#clear();
      const sizes = await Promise.all(suites.map((suite) => workspace.ask("sentences", { suite }, signal)));
      this.#counts.total = sizes.reduce((sum, { total }) => sum + total, 0);
      this.#draw();
      for (const [at, suite] of suites.entries()) {
        for (let from = 0; from < sizes[at].total;) {
          const { results } = await workspace.ask("suite", { suite, from }, signal);
          from += results.length;
          for (const result of results) this.#waiting.push({ ...result, file: suite.name });
          this.#draw();
        }
      }
    });
    this.#draw();
  }

  #holdRows() {
    const press = new AbortController();
    const release = () => {
      press.abort();
      // The click follows the release.
      setTimeout(() => {
        this.#isPressed = false;
        this.#draw();
      });
    };
    this.#isPressed = true;
    for (const name of ["pointerup", "pointercancel"]) addEventListener(name, release, press);
  }

  /** Adds the new rows to those that are there, and brings the tally up to date. */
  #draw() {
    if (this.#isPressed) return;
    const counts = this.#counts;
    for (const result of this.#waiting.splice(0)) {
      counts[result.passes ? "passed" : "failed"]++;
      if ((result.passes ? counts.passed : 0) + counts.failed > MOST_ROWS) continue;
      (result.passes ? this.#passes : this.#failures).append(this.#row(result));
      if (!result.passes && this.#passes.rows.length + counts.failed > MOST_ROWS)
        this.#passes.lastChild?.remove();
    }
    const { passed, failed, total } = counts;
    const [left, { isRunning }] = [total - passed - failed, this.#task];
    const parts = Object.entries({
      passed,
      failed,
      ...(left > 0 && { [isRunning ? "to run" : "not run"]: left }),
    });
    const tally = parts.map(([name, count]) => counted(count, name, name)).join(", ");
    this.#tally.textContent = total ? `${tally}, of ${total.toLocaleString("en")}` : "";
    this.#tally.classList.toggle("none", failed > 0);
    Object.assign(this.#progress, { hidden: !isRunning || !left, max: total || 1, value: passed + failed });
    this.#passes.hidden = isOn(this.#failuresOnly);
    const unlisted = failed + (this.#passes.hidden ? 0 : passed) - MOST_ROWS;
    this.#footer.textContent = [
      unlisted > 0 && `${counted(unlisted, "more result is", "more results are")} not listed.`,
      left > 0 && `${counted(left, "sentence has", "sentences have")} not run.`,
      this.#passes.hidden && total > 0 && passed === total && "Every sentence passes.",
    ]
      .filter(Boolean)
      .join(" ");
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
        button(sentence, () => this.#workbench.parse(sentence), { class: "link sentence", dir: "auto" }),
        error && h("small", {}, error),
      ),
      h("td", {}, expected),
      h("td", {}, count ?? "?"),
      h("td", {}, placeLink(this.#workbench, { file, line })),
    );
  }
}
