// A project's texts, kept loaded on the server as they change.
//
// The server calls one loaded state of the texts a *workspace*. A view asks for the current workspace when it
// starts new work, and keeps it for whatever follows from the results, such as the next tree or an export. So all
// that one view shows comes from one state of the texts.

import { Refusal, hasStatus, messageOf, request } from "./api.js";
import { OpenFile } from "./file.js";
import { memoryOf } from "./storage.js";
import { Activity, NotLoaded, Task } from "./task.js";

/** Milliseconds without a change, after which the texts are loaded. */
const PAUSE = 250;
/** The status with which the server says that it has dropped a workspace. */
const GONE = 410;

export class Workspace {
  #number;
  #reload;

  /**
   * @param {Loaded} loaded
   * @param {() => Promise<Loaded>} reload
   */
  constructor(loaded, reload) {
    this.loaded = loaded;
    this.#number = Promise.resolve(loaded.workspace);
    this.#reload = reload;
  }

  /**
   * @template {keyof Replies} R
   * @param {R} route
   * @param {object} body
   * @param {AbortSignal} [signal]
   */
  async ask(route, body, signal) {
    const [number, send] = [
      this.#number,
      async () => request(route, { ...body, workspace: await this.#number }, signal),
    ];
    try {
      return await send();
    } catch (error) {
      if (!hasStatus(error, GONE)) throw error;
      if (this.#number === number) this.#number = this.#reload().then((loaded) => loaded.workspace);
      return send();
    }
  }
}

/** Sends `outdated` when a load becomes necessary, and `loaded` when one has ended or a suite has changed. */
export class Session extends EventTarget {
  activity = new Activity();
  /** @type {Loaded | null} What the last load found. */
  loaded = null;
  /** @type {string | null} Why the last load did not end. */
  failure = null;
  /** @type {Workspace | null} The last load without errors. */
  #workspace = null;
  /** Whether the texts have changed since the last load ended. */
  #isOutdated = true;
  /** While another project is on the screen, the texts are loaded only to translate into. */
  #isShown = false;
  #loading = new Task(this.activity, "Loading", { onfail: () => this.#announce("loading was stopped") });
  /** The server keeps the latest workspace of each owner, so that tabs do not push each other's out. */
  #owner = { name: crypto.randomUUID(), serial: 0 };
  #opened;
  #timer = 0;

  /** @param {Project} project */
  constructor(project) {
    super();
    this.project = project;
    this.memory = memoryOf(project);
    /** @type {Reading} */
    this.reading = { ...project.reading, ...this.memory.get("reading") };
    this.files = project.files.map((file) => new OpenFile(file));
    this.isProgram = this.files[0].role === "program";
    this.#opened = Promise.all(this.files.map((file) => file.open())).then(() => {
      for (const file of this.files)
        file.addEventListener("text", () => this.#changed(file.role !== "suite", PAUSE + file.extraPause));
    });
    addEventListener("pagehide", () => navigator.sendBeacon("api/close", JSON.stringify(this.#owner)));
  }

  /** The workspace of the texts as they stand, if they have been loaded without errors. */
  get workspace() {
    return this.#isOutdated || this.loaded?.errors ? null : this.#workspace;
  }

  /** @param {boolean} isShown */
  setShown(isShown) {
    this.#isShown = isShown;
    if (isShown) this.load();
    else this.activity.stop();
  }

  /** @param {Partial<Reading>} changes */
  read(changes) {
    this.memory.set("reading", Object.assign(this.reading, changes));
    this.#changed(true, 0);
  }

  /**
   * Waits for the workspace of the texts as they stand.
   * @param {AbortSignal} signal
   */
  async current(signal) {
    if (this.#isOutdated) {
      const loaded = new Promise((resolve) =>
        this.addEventListener("loaded", resolve, { once: true, signal }),
      );
      this.load(true);
      await loaded;
    }
    signal.throwIfAborted();
    if (!this.workspace) throw new NotLoaded();
    return this.workspace;
  }

  /**
   * Loads the texts now, unless they are loaded or on their way.
   * @param {boolean} isWanted whether they are needed, as they are while their project is on the screen
   */
  load(isWanted = this.#isShown) {
    clearTimeout(this.#timer);
    if (!isWanted || this.#loading.isRunning) return;
    if (!this.#isOutdated) return this.#announce(null);
    this.#loading.run(async (signal) => {
      await this.#opened;
      const files = this.files
        .filter(({ role }) => role !== "suite")
        .map(({ name, text }) => ({ name, text }));
      const texts = { files, reading: { ...this.reading } };
      const loaded = await this.#send(texts, signal).catch(messageOf);
      signal.throwIfAborted();
      if (typeof loaded === "string") return this.#announce(loaded);
      /** @type {Workspace} */
      const workspace = new Workspace(loaded, async () => {
        if (workspace === this.#workspace) return this.#send(texts);
        throw new Refusal(GONE, "these results come from an earlier text, and cannot be explored further");
      });
      [this.loaded, this.#isOutdated] = [loaded, false];
      if (!loaded.errors) {
        this.#workspace = workspace;
        // Whatever has been started on the old results since the edit would now be out of date.
        this.activity.interrupt();
      }
      this.#announce(null);
    });
  }

  /**
   * @param {object} texts
   * @param {AbortSignal} [signal]
   */
  #send(texts, signal) {
    this.#owner.serial++;
    return request("load", { ...texts, owner: this.#owner }, signal);
  }

  /**
   * @param {boolean} needsLoad
   * @param {number} pause
   */
  #changed(needsLoad, pause) {
    if (needsLoad) {
      this.#isOutdated = true;
      this.activity.interrupt();
      this.dispatchEvent(new Event("outdated"));
    }
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.load(), pause);
  }

  /** @param {string | null} failure */
  #announce(failure) {
    this.failure = failure;
    this.dispatchEvent(new Event("loaded"));
  }
}
