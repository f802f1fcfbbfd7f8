// Requests to the server, and work that can be stopped.

import { button, fill, h, withCode } from "./dom.js";

export class Refusal extends Error {
  /**
   * @param {number} status zero if the server did not answer
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : `${error}`);

/**
 * Giving a request up stops its work on the server too.
 * @template {keyof Replies} R
 * @param {R} route
 * @param {object} body
 * @param {AbortSignal} [signal]
 * @returns {Promise<Replies[R]>}
 */
export async function request(route, body = {}, signal) {
  // Half of a surrogate pair, which an edit can leave, is no character to the server.
  const json = JSON.stringify(body, (_, value) => (typeof value === "string" ? value.toWellFormed() : value));
  const response = await fetch(`api/${route}`, { method: "POST", body: json, signal }).catch(() => null);
  const reply = await response?.json().catch(() => null);
  signal?.throwIfAborted();
  if (!response || !reply) throw new Refusal(0, "the server does not answer; is `cil serve` still running?");
  if (!response.ok) throw new Refusal(response.status, reply.error);
  return reply;
}

/** One piece of work at a time: the next stops the last. Its element shows a wait or a failure. */
export class Task {
  element = h("div", { class: "task" });
  /** @type {AbortController | null} */
  #running = null;

  /** @param {(signal: AbortSignal) => Promise<unknown>} work */
  async run(work) {
    this.#running?.abort();
    const running = (this.#running = new AbortController());
    const wait = h(
      "p",
      { class: "wait" },
      h("span", { class: "spinner" }),
      "Working",
      button("Stop", () => this.stop()),
    );
    const timer = setTimeout(() => running.signal.aborted || this.element.append(wait), 250);
    this.element.querySelector(".wait")?.remove();
    this.element.ariaBusy = "true";
    /** @type {string | undefined} */
    let failure;
    try {
      await work(running.signal);
    } catch (error) {
      if (!(error instanceof Refusal) && !running.signal.aborted) reportError(error);
      failure = messageOf(error);
    }
    clearTimeout(timer);
    if (this.#running === running)
      this.#end(
        failure &&
          h(
            "p",
            { class: "failure", role: "alert" },
            failure.includes("\n") ? h("pre", {}, failure) : withCode(failure),
          ),
      );
  }

  stop() {
    if (!this.#running) return;
    this.#running.abort();
    this.#end(h("p", { class: "stopped", role: "status" }, "Stopped."));
  }

  /** Gives the work up, and says nothing. */
  clear() {
    this.#running?.abort();
    this.#end(null);
  }

  /** @param {import("./dom.js").Child} notice */
  #end(notice) {
    this.#running = null;
    this.element.ariaBusy = null;
    fill(this.element, notice);
  }
}
