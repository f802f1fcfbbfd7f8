// The Query view: a goal, its answers a few at a time, and what the program prints on the way.

import { blank, button, counted, fill, h } from "../dom.js";
import { MatrixView } from "../matrix.js";
import { isMatrix } from "../paths.js";
import { Prompt } from "../prompt.js";
import { Task } from "../task.js";

/** How many answers are sought before the person must ask for more. */
const AT_ONCE = 10;
/** Milliseconds between two looks at what a running goal has printed. */
const OUTPUT_PAUSE = 150;

/** @typedef {import("../session.js").Workspace} Workspace */

/** @implements {View} */
export class QueryView {
  #session;
  #task;
  #goal = "";
  /** @type {Workspace | null} Where the answers come from. */
  #workspace = null;
  #found = 0;
  #prompt = new Prompt(
    { label: "Query", placeholder: "Type a goal", action: "Run" },
    { onsubmit: (goal) => this.#run(goal), onkey: (key) => this.press(key) },
  );
  #count = h("strong", { class: "count", role: "status" });
  #suggestions = h("span", { class: "suggestions" });
  #more = button("More answers", () => this.press(";"), { hidden: true, title: "Or press ;" });
  #bar = h("div", { class: "bar", hidden: true }, this.#count, this.#more, this.#suggestions);
  #events = h("div", { class: "answers" });

  /** @param {Workbench} workbench */
  constructor({ session }) {
    this.#session = session;
    this.#task = new Task(session.activity, "Running the query", {
      onfail: () => (this.#more.hidden = true),
      again: () => this.#run(this.#goal),
    });
    this.element = h(
      "div",
      { class: "view query" },
      this.#prompt.element,
      this.#task.element,
      this.#bar,
      h("section", { class: "scroll", tabindex: 0, "aria-label": "Answers" }, this.#events),
    );
    const { goal = session.project.queries[0] ?? "", hasEnded = true } = session.memory.get("query") ?? {};
    this.#prompt.recall(goal);
    // A goal that was still running when the page was left may never end.
    if (hasEnded) this.#goal = goal;
  }

  refresh() {
    if (this.#task.isRunning || this.#workspace === this.#session.workspace) return;
    const text =
      "It runs again whenever the program changes. The program cannot reach the shell or your files from here.";
    if (this.#task.wasStopped) this.#clear();
    else if (this.#goal) this.#run(this.#goal);
    else fill(this.#events, blank("Type a goal", h("p", {}, text)));
  }

  focus() {
    this.#prompt.focus();
  }

  /** @param {string} key */
  press(key) {
    const workspace = this.#workspace;
    if (key !== ";" || this.#more.hidden || !workspace) return false;
    if (!this.#task.isRunning) this.#task.run((signal) => this.#seek(workspace, signal));
    return true;
  }

  #clear() {
    fill(this.#events);
    [this.#found, this.#count.textContent, this.#bar.hidden, this.#more.hidden] = [0, "", true, true];
  }

  /** @param {string} goal */
  #run(goal) {
    [this.#goal, this.#more.hidden] = [goal, true];
    this.#task.run(async (signal) => {
      this.#workspace = await this.#session.current(signal);
      const others = this.#session.project.queries.filter((other) => other !== goal);
      fill(this.#suggestions, others.length > 0 && ["Try", this.#prompt.suggestions(others)]);
      this.#clear();
      this.#session.memory.set("query", { goal, hasEnded: false });
      await this.#seek(this.#workspace, signal);
      this.#session.memory.set("query", { goal, hasEnded: true });
    });
  }

  /**
   * Answers are shown as they come, so that those before an endless search are seen.
   * @param {Workspace} workspace
   * @param {AbortSignal} signal
   */
  async #seek(workspace, signal) {
    const earlier = this.#events.lastElementChild;
    for (let [sought, goesOn] = [0, true]; goesOn && sought < AT_ONCE; sought++) {
      const { answer, error, hasMore } = await this.#next(workspace, signal);
      if (answer) this.#events.append(this.#answer(answer));
      if (error) this.#events.append(h("pre", { class: "failure", role: "alert" }, error));
      const found = this.#found ? counted(this.#found, "answer") : error ? "Error" : "No answer";
      this.#count.textContent = hasMore ? `${found} so far` : found;
      this.#count.classList.toggle("none", !this.#found || Boolean(error));
      this.#bar.hidden = false;
      if (!hasMore || sought === AT_ONCE - 1) this.#more.hidden = !hasMore;
      goesOn = hasMore;
    }
    earlier?.nextElementSibling?.scrollIntoView({ block: "start" });
  }

  /**
   * Asks for one answer, and shows the output of the search while it runs.
   * @param {Workspace} workspace
   * @param {AbortSignal} signal
   */
  async #next(workspace, signal) {
    const [ticket, element] = [crypto.randomUUID(), h("pre", { class: "output" })];
    const place = this.#events.appendChild(new Text());
    let isAnswered = false;
    /** @param {string} output */
    const show = (output) => {
      if (output.length <= (element.textContent ?? "").length) return;
      const box = /** @type {HTMLElement} */ (this.#events.parentElement);
      const wasAtEnd = box.scrollTop + box.clientHeight >= box.scrollHeight - 4;
      element.append(output.slice(element.textContent?.length));
      if (!element.parentNode) place.after(element);
      if (wasAtEnd && !isAnswered) box.scrollTop = box.scrollHeight;
    };
    const watch = async () => {
      // One more look follows a stop, for what was printed just before it.
      const isLast = signal.aborted;
      const reply = isAnswered ? null : await workspace.ask("printed", { ticket }).catch(() => null);
      if (!reply || isAnswered) return;
      show(reply.output);
      if (!isLast) setTimeout(watch, OUTPUT_PAUSE);
    };
    setTimeout(watch, OUTPUT_PAUSE);
    const which = { goal: this.#goal, continues: this.#found > 0, ticket };
    const reply = await workspace.ask("query", which, signal).finally(() => (isAnswered = !signal.aborted));
    fill(element);
    show(reply.output);
    return reply;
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
