// Work on the server that takes time, and that the person can stop.
//
// Each view runs its requests as a Task. All tasks of a project share one `Activity`, which shows that something
// is running, whichever view is open, and whose Stop button ends all of it.

import { Refusal, messageOf } from "./api.js";
import { button, fill, h, withCode } from "./dom.js";

/** Milliseconds for which work may run before the page says so. */
const PATIENCE = 250;

/** What a task meets when the files do not load. The page says why elsewhere, so the task says nothing. */
export class NotLoaded extends Error {}

export class Activity {
  /** @type {Set<Task>} */
  #running = new Set();
  #timer = 0;
  #label = h("span");
  element = h(
    "p",
    { class: "wait", hidden: true },
    h("span", { class: "spinner" }),
    this.#label,
    button("Stop", () => this.stop()),
  );

  stop() {
    for (const task of this.#running) task.stop();
  }

  /** Gives up all work without a word, because the files have changed under it. */
  interrupt() {
    for (const task of this.#running) task.clear();
  }

  /**
   * @param {Task} task
   * @param {boolean} isRunning
   */
  note(task, isRunning) {
    if (isRunning) this.#running.add(task);
    else this.#running.delete(task);
    const [oldest] = this.#running;
    if (oldest) {
      this.#label.textContent = oldest.label;
      this.#timer ||= window.setTimeout(() => (this.element.hidden = false), PATIENCE);
    } else {
      clearTimeout(this.#timer);
      [this.#timer, this.element.hidden] = [0, true];
    }
  }
}

/** One piece of work at a time: the next ends the last. Its element tells of a failure or a stop. */
export class Task {
  element = h("div", { class: "task" });
  /** Whether the person stopped the last work. It must then not start again by itself. */
  wasStopped = false;
  #activity;
  #options;
  /** @type {AbortController | null} */
  #running = null;

  /**
   * @param {Activity} activity
   * @param {string} label what is going on, such as "Parsing"
   * @param {object} [options]
   * @param {() => unknown} [options.onfail] removes results that work which failed or was stopped would replace
   * @param {() => unknown} [options.again] what the button beside "Stopped." does
   */
  constructor(activity, label, options = {}) {
    this.#activity = activity;
    this.label = label;
    this.#options = options;
  }

  get isRunning() {
    return this.#running !== null;
  }

  /** @param {(signal: AbortSignal) => Promise<unknown>} work */
  async run(work) {
    this.#running?.abort();
    const running = new AbortController();
    this.#set(running, null);
    try {
      await work(running.signal);
      if (!running.signal.aborted) this.#set(null, null);
    } catch (error) {
      if (running.signal.aborted) return;
      if (error instanceof NotLoaded) return this.#set(null, null);
      if (!(error instanceof Refusal)) reportError(error);
      const message = messageOf(error);
      const text = message.includes("\n") ? h("pre", {}, message) : withCode(message);
      this.#set(null, h("p", { class: "failure", role: "alert" }, text));
      this.#options.onfail?.();
    }
  }

  stop() {
    if (!this.#running) return;
    const { again, onfail } = this.#options;
    this.#running.abort();
    const notice = [h("span", {}, "Stopped."), again && button("Run again", again, { class: "link" })];
    this.#set(null, h("p", { class: "stopped", role: "status" }, notice));
    this.wasStopped = true;
    onfail?.();
  }

  /** Gives the work up, and says nothing. */
  clear() {
    this.#running?.abort();
    this.#set(null, null);
  }

  /**
   * @param {AbortController | null} running
   * @param {import("./dom.js").Child} notice
   */
  #set(running, notice) {
    [this.#running, this.wasStopped] = [running, false];
    this.element.ariaBusy = running && "true";
    fill(this.element, notice);
    this.#activity.note(this, running !== null);
  }
}
