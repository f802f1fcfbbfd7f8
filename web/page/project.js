// One open project: its files on the left, its views on the right, and the keys that work anywhere in it.

import { button, h, letterOf, refill, toast, withCode } from "./dom.js";
import { keepFocusIn } from "./focus.js";
import { noticesOf } from "./notices.js";
import { Session } from "./session.js";
import { Sources } from "./sources.js";
import { GenerateView } from "./views/generate.js";
import { ParseView } from "./views/parse.js";
import { QueryView } from "./views/query.js";
import { SortsView } from "./views/sorts.js";
import { SuiteView } from "./views/suite.js";
import { UnifyView } from "./views/unify.js";

/** @param {Project} project */
export const mayHaveMeanings = ({ files }) => !/\.p?cfg$/i.test(files[0].name);

/** @implements {Workbench} */
export class ProjectPage {
  /** @type {Map<View, HTMLElement>} */
  #tabs = new Map();
  #parse;
  #unify;
  /** @type {View} */
  #current;
  /** Says why nothing can run. */
  #obstacle = h("div", { class: "banner", role: "alert", hidden: true });
  /** @type {HTMLElement} */
  #splitter = h("div", {
    class: "splitter",
    role: "separator",
    tabindex: 0,
    "aria-label": "Width of the editor",
    "aria-orientation": "vertical",
    "aria-valuenow": 38,
    onpointerdown: (event) => this.#splitter.setPointerCapture(event.pointerId),
    onpointermove: (event) =>
      this.#splitter.hasPointerCapture(event.pointerId) && this.#split((100 * event.x) / innerWidth),
    onkeydown: (event) =>
      this.#split(
        Number(this.#splitter.ariaValueNow) +
          (event.key === "ArrowLeft" ? -4 : event.key === "ArrowRight" ? 4 : 0),
      ),
  });

  /**
   * @param {Project} project
   * @param {OtherProject[]} others
   */
  constructor(project, others) {
    this.others = others;
    const session = (this.session = new Session(project));
    this.sources = new Sources(this);
    this.#parse = new ParseView(this);
    this.#unify = new UnifyView(this);
    const [parse, unify, suite] = [this.#parse, this.#unify, new SuiteView(this)];
    /** @type {Record<string, View>} */
    const views = session.isProgram
      ? { Query: new QueryView(this), Parse: parse, Unify: unify, Sorts: new SortsView(this), Suite: suite }
      : { Parse: parse, Unify: unify, ...(project.hasTypes && { Sorts: new SortsView(this) }), Suite: suite };
    if (mayHaveMeanings(project)) views.Generate = new GenerateView(this);
    for (const [title, view] of Object.entries(views)) {
      this.#tabs.set(
        view,
        button(title, () => this.#show(view), { class: "tab" }),
      );
    }
    this.tabs = h("nav", { class: "tabs", "aria-label": "Views" }, [...this.#tabs.values()]);
    this.results = h(
      "section",
      { class: "results", "aria-label": "Results" },
      this.#obstacle,
      session.activity.element,
      [...this.#tabs.keys()].map((view) => view.element),
    );
    const notices = h("div", { class: "notices" }, session.files.map(noticesOf));
    this.element = h(
      "main",
      { class: "project" },
      h("h1", { class: "unseen" }, project.title),
      notices,
      h("div", { class: "halves" }, this.sources.element, this.#splitter, this.results),
    );
    keepFocusIn(this.element, (region) => {
      const isAboutFiles = region === notices || region === this.sources.element;
      if (isAboutFiles && this.sources.element.checkVisibility()) this.sources.editor.focus();
      else this.focus();
    });
    this.#show((this.#current = views[session.memory.get("view")] ?? Object.values(views)[0]));
    session.addEventListener("outdated", () => this.results.classList.add("loading"));
    session.addEventListener("loaded", () => this.#loaded());
  }

  focus() {
    this.#current.focus();
  }

  /** @param {Place} place */
  reveal(place) {
    document.body.classList.remove("no-editor");
    this.sources.reveal(place);
  }

  /** @param {string} sentence */
  parse(sentence) {
    this.#parse.prompt.submit(sentence);
    this.#show(this.#parse);
    this.focus();
  }

  /**
   * @param {string} caption
   * @param {string} text
   */
  pick(caption, text) {
    if (!this.#unify.pick(caption, text)) return toast(`Picked ${caption}. Pick another to unify the two.`);
    toast("");
    this.#show(this.#unify);
    this.focus();
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const { key, target, ctrlKey, metaKey, altKey, shiftKey, isComposing } = event;
    if (isComposing || !(target instanceof Element)) return;
    const isTyping = target.matches("input:not([type=checkbox]), textarea, select");
    const command = (ctrlKey && !altKey) || metaKey ? letterOf(event) : null;
    const isForEditor =
      (!isTyping || target.matches(".editor textarea")) && this.sources.element.checkVisibility();
    if (command === "s") this.sources.save();
    else if (document.querySelector(":popover-open")) return;
    else if (command === "z" && isForEditor) this.sources.editor.travel(shiftKey ? "redo" : "undo");
    else if (command === "y" && isForEditor) this.sources.editor.travel("redo");
    else if (key === "Escape" && target.closest(".editor")) this.focus();
    else if (key === "Escape") this.session.activity.stop();
    else if (command || isTyping) return;
    else if (key === "/") this.focus();
    else if (!this.#current.press?.(key)) return;
    event.preventDefault();
  }

  /** While the files do not load, the views keep what they last showed. */
  #loaded() {
    const { session } = this;
    const { loaded, failure, reading } = session;
    const error = loaded?.problems.find(({ severity }) => severity === "error");
    const place = error?.places.find(({ file }) => session.files.some(({ name }) => name === file));
    this.#obstacle.hidden = !error && !failure;
    refill(this.#obstacle, [failure, error, reading.start], () =>
      failure
        ? [h("p", {}, withCode(failure)), button("Load again", () => session.load())]
        : [
            h("p", {}, withCode(`Nothing can run until this is mended: ${error?.message ?? ""}`)),
            place
              ? button(`Go to line ${place.line}`, () => this.reveal(place))
              : reading.start && button("Use the grammar’s own start", () => session.read({ start: "" })),
          ],
    );
    this.results.classList.remove("loading");
    this.results.classList.toggle("broken", !this.#obstacle.hidden);
    if (session.workspace) this.#current.refresh("load");
  }

  /** @param {View} shown */
  #show(shown) {
    this.#current = shown;
    for (const [view, tab] of this.#tabs) {
      view.element.hidden = view !== shown;
      tab.ariaCurrent = view === shown ? "page" : null;
    }
    this.session.memory.set("view", this.#tabs.get(shown)?.textContent);
    if (this.session.workspace) shown.refresh("show");
  }

  /** @param {number} percent */
  #split(percent) {
    const width = Math.max(15, Math.min(percent, 75));
    this.#splitter.ariaValueNow = `${Math.round(width)}`;
    this.element.style.setProperty("--editor-width", `${width}%`);
  }
}
