// A project's texts, kept loaded on the server as they change.

import { Refusal, messageOf, request } from "./api.js";
import { OpenFile } from "./file.js";

/** Milliseconds without a change, after which the texts are loaded. */
const PAUSE = 250;

/** Sends `loaded` when the texts have been loaded or a suite has changed. */
export class Session extends EventTarget {
  /** @type {Loaded | null} */
  loaded = null;
  /** @type {string | null} Why the texts could not be sent. */
  failure = null;
  /** @type {Promise<Loaded> | null} The load of the texts as they stand. */
  #load = null;
  #timer = 0;

  /** @param {Project} project */
  constructor(project) {
    super();
    this.project = project;
    this.reading = { ...project.reading };
    this.files = project.files.map((file) => new OpenFile(file));
    this.isProgram = this.files[0].role === "program";
  }

  async open() {
    await Promise.all(this.files.filter((file) => file.isOnDisk).map((file) => file.follow()));
    for (const file of this.files) file.addEventListener("text", () => this.#changed(file.role !== "suite"));
    await this.#announce();
  }

  /** @param {Partial<Reading>} changes */
  read(changes) {
    Object.assign(this.reading, changes);
    this.#changed(true, 0);
  }

  /**
   * A request about the texts as they stand.
   * @template {keyof Replies} R
   * @param {R} route
   * @param {object} body
   * @param {AbortSignal} [signal]
   */
  async ask(route, body, signal) {
    const send = async () =>
      request(route, { ...body, workspace: (await this.#current()).workspace }, signal);
    return send().catch((error) => {
      if (!(error instanceof Refusal && error.status === 410)) throw error;
      this.#load = null;
      return send();
    });
  }

  /** @param {boolean} needsLoad */
  #changed(needsLoad, pause = PAUSE) {
    if (needsLoad) this.#load = null;
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.#announce(), pause);
  }

  #current() {
    const files = this.files
      .filter((file) => file.role !== "suite")
      .map(({ name, text }) => ({ name, text }));
    return (this.#load ??= request("load", { files, reading: this.reading }).catch((error) => {
      this.#load = null;
      throw error;
    }));
  }

  async #announce() {
    const timer = this.#timer;
    const outcome = await this.#current().catch(messageOf);
    if (timer !== this.#timer) return;
    [this.loaded, this.failure] = typeof outcome === "string" ? [this.loaded, outcome] : [outcome, null];
    this.dispatchEvent(new Event("loaded"));
  }
}
