// The pane of files: their tabs, an editor for each, saving, and the list of problems.

import { baseName, button, counted, download, fill, h, placeLink, toast, withCode } from "./dom.js";
import { Editor } from "./editor.js";

/** @typedef {import("./file.js").OpenFile} OpenFile */

/** More warnings than this are listed only on request. */
const FEW = 5;

export class Sources {
  #bench;
  #current;
  /** @type {Map<OpenFile, {editor: Editor, tab: HTMLElement}>} */
  #parts = new Map();
  #save = button("Save", () => this.save());
  #banners = h("div");
  #summary = h("p", { class: "summary", role: "status" }, "Loading…");
  #problems = h("ul", { class: "problems", "aria-label": "Problems" });
  /** @type {boolean | undefined} Whether warnings are listed, if that was chosen. Errors always are. */
  #listsWarnings;

  /** @param {Bench} bench */
  constructor(bench) {
    const { session } = (this.#bench = bench);
    for (const file of session.files) {
      const tab = button(baseName(file.name), () => this.#show(file), { class: "tab", title: file.name });
      this.#parts.set(file, { editor: new Editor(file), tab });
      file.addEventListener("text", () => this.#update());
      file.addEventListener("state", () => this.#update());
    }
    const parts = [...this.#parts.values()];
    this.element = h(
      "section",
      { class: "sources", "aria-label": "Files" },
      h(
        "div",
        { class: "bar" },
        h(
          "div",
          { class: "tabs" },
          parts.map(({ tab }) => tab),
        ),
        this.#save,
      ),
      this.#banners,
      parts.map(({ editor }) => editor.element),
      this.#problems,
      this.#summary,
    );
    session.addEventListener("loaded", () => this.#report());
    this.#show((this.#current = session.files[0]));
  }

  /** @param {Place} place */
  reveal(place) {
    const file = this.#bench.session.files.find((file) => file.name === place.file);
    if (!file) return toast(`${place.file} is not open in the workbench.`);
    this.#show(file);
    this.#parts.get(file)?.editor.reveal(place);
  }

  async save() {
    const file = this.#current;
    if (!file.canSave) return download(baseName(file.name), file.text);
    if (!file.isEdited && file.conflict !== "absent") return;
    await file.save();
    if (!file.conflict && !file.failure) toast(`Saved ${baseName(file.name)}.`);
  }

  /** @param {OpenFile} shown */
  #show(shown) {
    this.#current = shown;
    for (const [file, { editor, tab }] of this.#parts) {
      editor.element.hidden = file !== shown;
      tab.ariaCurrent = file === shown ? "true" : null;
    }
    this.#update();
  }

  #update() {
    const { canSave, isEdited, conflict } = this.#current;
    this.#save.textContent = canSave ? "Save" : "Download";
    this.#save.ariaDisabled = `${canSave && (conflict ? conflict === "changed" : !isEdited)}`;
    this.#save.classList.toggle("primary", canSave && this.#save.ariaDisabled === "false");
    for (const [file, { tab }] of this.#parts) tab.classList.toggle("edited", file.isEdited);
    fill(
      this.#banners,
      [...this.#parts.keys()].map((file) => this.#banner(file)),
    );
  }

  /** @param {OpenFile} file */
  #banner(file) {
    const name = baseName(file.name);
    /** @param {import("./dom.js").Child[]} content */
    const alert = (...content) => h("div", { class: "banner", role: "alert" }, content);
    if (file.failure) return alert(file.failure);
    if (file.conflict === "absent")
      return alert(`${name} is gone from the disk.`, file.canSave && " Saving puts it back.");
    if (file.conflict === "changed") {
      return alert(
        h("p", {}, `The file ${name} changed on disk while you edited it here, so it cannot be saved.`),
        button("Download my version", () => download(name, file.text)),
        button("Drop my edits and reload", () => file.revert()),
      );
    }
    const isStranded = file === this.#current && file.isEdited && file.isOnDisk && !file.canSave;
    const note = isStranded
      ? `To save ${name}, name it on the command line.`
      : file === this.#current && file.note;
    return note && h("div", { class: "banner note" }, note);
  }

  #report() {
    const { loaded, failure } = this.#bench.session;
    const { problems = [], errors = 0, warnings = 0, grammar } = loaded ?? {};
    for (const { editor } of this.#parts.values()) editor.setProblems(problems);
    fill(
      this.#problems,
      problems.map((problem) => this.#problem(problem)),
    );
    const isListed = errors > 0 || (this.#listsWarnings ?? warnings <= FEW);
    this.#problems.hidden = !isListed;
    const flip = () => {
      this.#listsWarnings = !isListed;
      this.#report();
      this.#summary.querySelector("button")?.focus();
    };
    const faults = [errors && counted(errors, "error"), warnings && counted(warnings, "warning")].filter(
      Boolean,
    );
    const severity = failure || errors ? "error" : warnings ? "warning" : "fine";
    fill(
      this.#summary,
      h("span", { class: `dot ${severity}` }, failure ?? (faults.join(", ") || "No problems")),
      !errors && warnings > 0 && button(isListed ? "Hide" : "List them", flip, { class: "link" }),
      grammar &&
        h("span", {}, `${counted(grammar.rules, "rule")}, ${counted(grammar.entries, "entry", "entries")}`),
    );
  }

  /** @param {Problem} problem */
  #problem({ severity, message, help, places }) {
    const notes = places.filter((place) => place.text).map((place) => `line ${place.line}: ${place.text}`);
    return h(
      "li",
      { class: `dot ${severity}` },
      h(
        "div",
        {},
        withCode(message),
        [...notes, ...help].map((line) => h("small", {}, withCode(line))),
      ),
      placeLink(this.#bench, places[0]),
    );
  }
}
