// The left half of the page: a tab and an editor for each file, the Save button, and the list of problems.

import { baseName, button, counted, fill, h, placeLink, toast, withCode } from "./dom.js";
import { Editor } from "./editor/editor.js";
import { save } from "./notices.js";

/** @typedef {import("./file.js").OpenFile} OpenFile */

/** More warnings than this are listed only on request. */
const FEW = 5;
/** More files than this can also be chosen from a list, as few of their tabs are in sight. */
const MANY_FILES = 8;

export class Sources {
  #workbench;
  #current;
  /** @type {Map<OpenFile, HTMLElement>} */
  #tabs = new Map();
  /** @type {Map<OpenFile, Editor>} A file gets its editor when it is first shown. */
  #editors = new Map();
  #chooser = h("select", { class: "chooser", "aria-label": "Go to a file", title: "Go to a file" });
  #save = button("Save", () => this.save());
  #note = h("div", { class: "banner note", hidden: true });
  #summary = h("p", { class: "summary", role: "status" }, "Loading…");
  #problems = h("ul", { class: "problems", "aria-label": "Problems" });
  /** @type {boolean | undefined} Whether warnings are listed, if that was chosen. Errors always are. */
  #listsWarnings;

  /** @param {Workbench} workbench */
  constructor(workbench) {
    const { session } = (this.#workbench = workbench);
    for (const file of session.files) {
      const isAmbiguous = session.files.some(
        (other) => other !== file && baseName(other.name) === baseName(file.name),
      );
      const label = isAmbiguous ? file.name : baseName(file.name);
      this.#tabs.set(
        file,
        button(label, () => this.#show(file), { class: "tab", title: file.name }),
      );
      for (const name of ["text", "state"]) file.addEventListener(name, () => this.#update(file));
    }
    const byName = [...this.#tabs].toSorted(([, a], [, b]) => a.innerText.localeCompare(b.innerText));
    this.#chooser.append(...byName.map(([file, tab]) => h("option", { value: file.name }, tab.innerText)));
    this.#chooser.addEventListener("change", () => this.#show(byName[this.#chooser.selectedIndex][0]));
    this.#chooser.hidden = byName.length <= MANY_FILES;
    this.element = h(
      "section",
      { class: "sources", "aria-label": "Files" },
      h(
        "div",
        { class: "bar" },
        h("div", { class: "tabs" }, [...this.#tabs.values()]),
        this.#chooser,
        this.#save,
      ),
      this.#note,
      this.#problems,
      this.#summary,
    );
    session.addEventListener("loaded", () => this.#report());
    this.#current = session.files.find(({ name }) => name === session.memory.get("file")) ?? session.files[0];
    this.#show(this.#current);
  }

  /** The editor of the file that is shown. */
  get editor() {
    let editor = this.#editors.get(this.#current);
    if (!editor) {
      this.#editors.set(this.#current, (editor = new Editor(this.#current)));
      editor.colours.setProblems(this.#workbench.session.loaded?.problems ?? []);
      this.#problems.before(editor.element);
    }
    return editor;
  }

  /** @param {Place} place */
  reveal(place) {
    const file = this.#workbench.session.files.find((file) => file.name === place.file);
    if (!file) return toast(`${place.file} is not open in the workbench.`);
    this.#show(file);
    this.editor.reveal(place);
  }

  save() {
    save(this.#current);
  }

  /** @param {OpenFile} shown */
  #show(shown) {
    this.#current = shown;
    this.#chooser.value = shown.name;
    this.#workbench.session.memory.set("file", shown.name);
    const { editor } = this;
    for (const other of this.#editors.values()) other.element.hidden = other !== editor;
    for (const [file, tab] of this.#tabs) tab.ariaCurrent = file === shown ? "true" : null;
    this.#tabs.get(shown)?.scrollIntoView({ block: "nearest" });
    this.#update(shown);
  }

  /** @param {OpenFile} file */
  #update(file) {
    const { name, canSave, isEdited, isAbsent, isOnDisk } = file;
    this.#tabs.get(file)?.classList.toggle("edited", isEdited);
    if (file !== this.#current) return;
    const [label, isDue] = [canSave ? "Save" : "Download", canSave && (isEdited || isAbsent) && !file.theirs];
    if (this.#save.textContent !== label) this.#save.textContent = label;
    this.#save.ariaDisabled = `${canSave && !isDue}`;
    this.#save.classList.toggle("primary", isDue);
    const note =
      isEdited && isOnDisk && !canSave
        ? `To save ${baseName(name)}, name it on the command line.`
        : file.note;
    [this.#note.textContent, this.#note.hidden] = [note, !note];
  }

  #report() {
    const { loaded, failure } = this.#workbench.session;
    const { problems = [], errors = 0, warnings = 0, grammar } = (!failure && loaded) || {};
    for (const editor of this.#editors.values()) editor.colours.setProblems(problems);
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
      placeLink(this.#workbench, places[0]),
    );
  }
}
