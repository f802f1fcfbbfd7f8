// A query and its answers, a few at a time.

import { Task } from "../api.js";
import { blank, button, counted, fill, h } from "../dom.js";
import { MatrixView } from "../matrix.js";
import { isMatrix } from "../paths.js";
import { Prompt } from "../prompt.js";

/** How many answers are sought before the person must ask for more. */
const AT_ONCE = 10;

/** @implements {View} */
export class QueryView {
  #bench;
  #goal = "";
  #found = 0;
  #task = new Task();
  #prompt = new Prompt({ label: "Query", placeholder: "Type a goal", action: "Run" }, (goal) =>
    this.#run(goal),
  );
  #count = h("strong", { class: "count", role: "status" });
  #suggestions = h("span", { class: "suggestions" });
  #more = button("More answers", () => this.#fetch(), { class: "more", hidden: true });
  #bar = h("div", { class: "bar", hidden: true }, this.#count, this.#suggestions);
  #events = h("div", { class: "answers" });
  element = h(
    "div",
    { class: "view query" },
    this.#prompt.element,
    this.#task.element,
    this.#bar,
    h("section", { class: "scroll", tabindex: 0, "aria-label": "Answers" }, this.#events, this.#more),
  );

  /** @param {Bench} bench */
  constructor(bench) {
    this.#bench = bench;
  }

  refresh() {
    const { queries } = this.#bench.session.project;
    const text =
      "It runs again whenever the program changes. The program cannot reach the shell or your files from here.";
    if (this.#goal) this.#run(this.#goal);
    else if (queries.length) this.#prompt.submit(queries[0]);
    else fill(this.#events, blank("Type a goal", h("p", {}, text)));
  }

  focus() {
    this.#prompt.focus();
  }

  stop() {
    this.#task.stop();
  }

  /** @param {string} key */
  press(key) {
    if (key === ";" && !this.#more.hidden) this.#fetch();
  }

  /** @param {string} goal */
  #run(goal) {
    [this.#goal, this.#found] = [goal, 0];
    const others = this.#bench.session.project.queries.filter((other) => other !== goal);
    fill(this.#suggestions, others.length > 0 && ["Try", this.#prompt.suggestions(others)]);
    fill(this.#events);
    this.#count.textContent = "";
    this.#fetch();
  }

  /** Answers are shown as they come, so that those before an endless search are seen. */
  #fetch() {
    if (document.activeElement === this.#more) this.#events.parentElement?.focus();
    this.#more.hidden = true;
    this.#task.run(async (signal) => {
      for (let [sought, goesOn] = [0, true]; goesOn && sought < AT_ONCE; sought++) {
        const which = { goal: this.#goal, continues: this.#found > 0 };
        const { output, answer, error, hasMore } = await this.#bench.session.ask("query", which, signal);
        if (output) this.#events.append(h("pre", { class: "output" }, output));
        if (answer) this.#events.append(this.#answer(answer));
        if (error) this.#events.append(h("pre", { class: "failure", role: "alert" }, error));
        const found = this.#found ? counted(this.#found, "answer") : error ? "Error" : "No answer";
        this.#count.textContent = hasMore ? `${found} so far` : found;
        this.#count.classList.toggle("none", !this.#found || Boolean(error));
        this.#bar.hidden = false;
        this.#more.hidden = !hasMore || sought < AT_ONCE - 1;
        goesOn = hasMore;
      }
    });
  }

  /** @param {Answer} answer */
  #answer(answer) {
    const rows = answer.flatMap(({ name, value }) => {
      const view = new MatrixView(value);
      return [
        name === null ? h("dt", { class: "waiting" }, "waiting") : h("dt", {}, `${name} =`),
        h("dd", {}, view.element, value.some(isMatrix) && view.exporter("answer")),
      ];
    });
    const number = ++this.#found;
    return h(
      "article",
      { class: "answer", "data-tags": "", "aria-label": `Answer ${number}` },
      h("span", { class: "muted" }, `${number}`),
      rows.length ? h("dl", {}, rows) : h("p", {}, "true"),
    );
  }
}
