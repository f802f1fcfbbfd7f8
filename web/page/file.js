// A text in the page, and how it stands to the file on disk.
//
// A text that has not been edited follows the disk. When both have changed there is a *conflict*, and neither is
// overwritten until the person chooses. Unsaved edits are also kept in the browser as a *draft*, which a later
// page offers to restore.

import { hasStatus, messageOf, request } from "./api.js";
import { TextBuffer } from "./editor/text.js";
import { drafts } from "./storage.js";

/** Milliseconds without a change, after which the draft is written. */
const DRAFT_PAUSE = 1000;
/** The version of a file that is not on disk. */
const ABSENT = "absent";
/** The status of a save that would overwrite a change. */
const CONFLICT = 409;

/** @typedef {{text: string, version: string}} Edition */

/** Sends `text` when its text changes, and `state` when anything else does. */
export class OpenFile extends EventTarget {
  buffer = new TextBuffer();
  canSave = false;
  /** @type {Edition | null} What the disk has, during a conflict. */
  theirs = null;
  /** @type {Edition | null} Edits that another page did not save. */
  draft = null;
  /** @type {string | null} Why the last read or save failed. */
  failure = null;
  /** @type {string | null} */
  note = null;
  /** The lines as they were last read or saved. */
  #original = [""];
  /** The version on disk that the text is an edit of. An example has none. */
  #version = "";
  /** The version on disk that was last seen. */
  #seen = "";
  /** Reads and saves, one after another. */
  #work = Promise.resolve();
  /** What the draft is kept under. */
  #identity;
  #hasWrittenDraft = false;
  #timer = 0;

  /** @param {Project["files"][number]} file */
  constructor({ name, role, text }) {
    super();
    this.name = name;
    this.role = role;
    this.isOnDisk = text === null;
    this.#identity = `example ${name}`;
    this.buffer.addEventListener("change", () => this.#changed());
    this.#take({ text: text ?? "", version: "" });
    addEventListener("pagehide", () => this.#writeDraft());
  }

  get text() {
    return this.buffer.toString();
  }

  get isEdited() {
    const [{ lines }, original] = [this.buffer, this.#original];
    if (lines.length !== original.length) return true;
    for (let at = 0; at < lines.length; at++) if (lines[at] !== original[at]) return true;
    return false;
  }

  /**
   * Milliseconds to add to any wait before the whole text is sent or stored. That holds the page up for a moment
   * if the text is long, and should then not happen between two keys.
   */
  get extraPause() {
    return Math.min(this.buffer.lines.length / 80, 1250);
  }

  /** Whether the file has been deleted. */
  get isAbsent() {
    return this.#version === ABSENT && !this.theirs;
  }

  /** Reads the file for the first time. */
  open() {
    return this.#queue(async () => {
      if (this.isOnDisk) await this.#read();
      this.buffer.forgetHistory();
      const draft = drafts.get(this.#identity);
      if (draft?.text === this.text) drafts.set(this.#identity, undefined);
      else this.draft = draft ?? null;
    });
  }

  /**
   * Follows the disk, unless that would lose an edit.
   * @param {string} version what is on disk
   */
  async follow(version) {
    if (version === this.#seen) return;
    await this.#queue(async () => {
      this.#seen = version;
      if (version === ABSENT) [this.theirs, this.#version] = [null, ABSENT];
      else await this.#read();
    });
  }

  /** Ends a conflict by taking what is on disk, as an edit that can be undone. */
  takeTheirs() {
    return this.#queue(async () => this.theirs && this.#take(this.theirs));
  }

  /** Ends a conflict by making the text an edit of what is on disk, which a save then replaces. */
  keepMine() {
    const { theirs } = this;
    return this.#queue(async () => theirs && this.#rebase(theirs));
  }

  /** @param {boolean} restores */
  settleDraft(restores) {
    return this.#queue(async () => {
      const [draft, onDisk] = [this.draft, { text: this.#original.join("\n"), version: this.#version }];
      this.draft = null;
      if (!draft || !restores) return void (this.#hasWrittenDraft || drafts.set(this.#identity, undefined));
      this.buffer.replaceAll(draft.text);
      if (this.isAbsent || draft.version === onDisk.version) return;
      // The file has changed since the draft was made.
      [this.theirs, this.#version] = [this.theirs ?? onDisk, draft.version];
    });
  }

  /** @returns {Promise<"saved" | "refused" | "unreachable">} */
  async save() {
    /** @type {"saved" | "refused" | "unreachable"} */
    let outcome = "refused";
    await this.#queue(async () => {
      const { name, text } = this;
      try {
        const { version } = await request("save", { name, text, version: this.#version });
        this.#rebase({ text, version });
        outcome = "saved";
      } catch (error) {
        if (hasStatus(error, 0)) outcome = "unreachable";
        if (!hasStatus(error, CONFLICT)) throw error;
        await this.#read();
      }
    });
    return outcome;
  }

  async #read() {
    const { text, version, canSave, note, identity } = await request("read", { name: this.name });
    [this.canSave, this.note, this.#identity, this.#seen] = [canSave, note, identity, version];
    const isKnown = this.theirs?.text !== text && text === this.#original.join("\n");
    if (text === this.text || isKnown) this.#rebase({ text, version });
    else if (!this.isEdited) this.#take({ text, version });
    else this.theirs = version === this.#version ? null : { text, version };
  }

  /** @param {Edition} edition */
  #take(edition) {
    this.#rebase(edition);
    this.buffer.replaceAll(edition.text);
    this.#original = [...this.buffer.lines];
  }

  /** @param {Edition} edition what is on disk, and what the text is from now on an edit of */
  #rebase({ text, version }) {
    // Sharing the strings of the buffer makes comparing with them quick.
    const lines = text === this.text ? [...this.buffer.lines] : text.split("\n");
    [this.#original, this.#version, this.#seen, this.theirs] = [lines, version, version, null];
    if (this.#hasWrittenDraft) this.#writeDraft();
  }

  #changed() {
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.#writeDraft(), DRAFT_PAUSE + 2 * this.extraPause);
    if (this.theirs) this.#queue(async () => this.#endNeedlessConflict());
    this.dispatchEvent(new Event("text"));
  }

  /** A conflict ends when the edits are undone, or when they come to the same as the disk's. */
  #endNeedlessConflict() {
    const { theirs } = this;
    if (theirs?.text === this.text) this.#rebase(theirs);
    else if (theirs && !this.isEdited) {
      // A new edit would drop what can be redone, so that is put back into the history first.
      while (this.buffer.redo());
      this.#take(theirs);
    }
  }

  #writeDraft() {
    const draft = this.isEdited ? { text: this.text, version: this.#version } : undefined;
    if (draft || this.#hasWrittenDraft) drafts.set(this.#identity, draft);
    this.#hasWrittenDraft = Boolean(draft);
  }

  /** @param {() => Promise<unknown>} work */
  #queue(work) {
    return (this.#work = this.#work.then(async () => {
      this.failure = null;
      await work().catch((error) => {
        // The page has one notice for a server that is gone. If it comes back, the file is read again.
        if (hasStatus(error, 0)) this.#seen = "";
        else this.failure = messageOf(error);
      });
      this.dispatchEvent(new Event("state"));
    }));
  }
}
