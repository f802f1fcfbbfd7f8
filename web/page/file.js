// A text in the page, and how it stands to the file on disk.

import { Refusal, messageOf, request } from "./api.js";

/** Sends `text` when its text changes, and `state` when anything else does. */
export class OpenFile extends EventTarget {
  /** The text as it was last read or saved. */
  #original;
  /** The version on disk that the text is an edit of; none for an example. */
  #version = "";
  /** The version on disk that was last seen. */
  #seen = "";
  /** Reads and saves, one after another. */
  #work = Promise.resolve();
  canSave = false;
  /** @type {"changed" | "absent" | null} What became of the file on disk, unless the text followed it. */
  conflict = null;
  /** @type {string | null} Why the last read or save failed. */
  failure = null;
  /** @type {string | null} */
  note = null;

  /** @param {Project["files"][number]} file */
  constructor({ name, role, text }) {
    super();
    this.name = name;
    this.role = role;
    this.isOnDisk = text === null;
    this.text = this.#original = text ?? "";
  }

  get isEdited() {
    return this.text !== this.#original;
  }

  /** @param {string} text */
  edit(text) {
    if (text === this.text) return;
    this.text = text;
    this.dispatchEvent(new Event("text"));
  }

  /**
   * Follows the disk, unless that would lose an edit.
   * @param {string} [version] what is on disk, if that is known
   */
  follow(version) {
    return version === this.#seen ? this.#work : this.#queue(() => this.#read(false, version));
  }

  /** Drops the edits, and takes what is on disk. */
  revert() {
    return this.#queue(async () => (this.isOnDisk ? this.#read(true) : this.edit(this.#original)));
  }

  save() {
    return this.#queue(async () => {
      const { name, text } = this;
      try {
        const { version } = await request("save", { name, text, version: this.#version });
        [this.#original, this.#version, this.#seen, this.conflict] = [text, version, version, null];
      } catch (error) {
        if (!(error instanceof Refusal && error.status === 409)) throw error;
        this.conflict = "changed";
      }
    });
  }

  /**
   * @param {boolean} dropsEdits
   * @param {string} [seen]
   */
  async #read(dropsEdits, seen) {
    this.#seen = seen ?? this.#seen;
    if (seen === "absent") {
      [this.conflict, this.#version] = ["absent", seen];
      return;
    }
    const { text, version, canSave, note } = await request("read", { name: this.name });
    Object.assign(this, { canSave, note, conflict: null });
    this.#seen = version;
    if (dropsEdits || !this.isEdited || text === this.text) {
      [this.#original, this.#version] = [text, version];
      this.edit(text);
    } else if (text === this.#original || version === this.#version) {
      this.#version = version;
    } else {
      this.conflict = "changed";
    }
  }

  /** @param {() => Promise<void>} work */
  #queue(work) {
    return (this.#work = this.#work.then(async () => {
      this.failure = await work().then(() => null, messageOf);
      this.dispatchEvent(new Event("state"));
    }));
  }
}
