// One open project: its files on the left, and its views on the right.

import { button, h, toast, withCode } from "./dom.js";
import { Session } from "./session.js";
import { Sources } from "./sources.js";
import { ParseView } from "./views/parse.js";
import { QueryView } from "./views/query.js";
import { SortsView } from "./views/sorts.js";
import { SuiteView } from "./views/suite.js";
import { UnifyView } from "./views/unify.js";

/** @implements {Bench} */
export class ProjectBench {
  /** @type {Map<View, HTMLElement>} */
  #tabs = new Map();
  /** @type {Set<View>} Those that have not seen the files as they stand. */
  #outdated = new Set();
  #parse;
  #unify;
  /** @type {View} */
  #current;
  #notice = h("div", { class: "banner", role: "alert", hidden: true });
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

  /** @param {Project} project */
  constructor(project) {
    this.session = new Session(project);
    this.sources = new Sources(this);
    this.#parse = new ParseView(this);
    this.#unify = new UnifyView(this);
    const [parse, unify, suite] = [this.#parse, this.#unify, new SuiteView(this)];
    /** @type {Record<string, View>} */
    const views = this.session.isProgram
      ? { Query: new QueryView(this), Parse: parse, Unify: unify, Sorts: new SortsView(this), Suite: suite }
      : { Parse: parse, Unify: unify, Suite: suite };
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
      this.#notice,
      [...this.#tabs.keys()].map((view) => view.element),
    );
    this.element = h(
      "main",
      { class: "bench" },
      h("h1", { class: "unseen" }, project.title),
      this.sources.element,
      this.#splitter,
      this.results,
    );
    this.#show((this.#current = Object.values(views)[0]));
    this.session.addEventListener("loaded", () => this.#loaded());
    this.session.open();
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
    this.#outdated.delete(this.#parse);
    this.#show(this.#parse);
    this.#parse.prompt.submit(sentence);
    this.focus();
  }

  /**
   * @param {string} caption
   * @param {string} text
   */
  pick(caption, text) {
    this.#outdated.add(this.#unify);
    if (!this.#unify.pick(caption, text)) return toast(`Picked ${caption}. Pick another to unify the two.`);
    toast("");
    this.#show(this.#unify);
    this.focus();
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const { key, target, ctrlKey, metaKey, altKey, isComposing } = event;
    const isTyping =
      target instanceof Element && target.matches("input:not([type=checkbox]), textarea, select");
    const isCommand = (ctrlKey && !altKey) || metaKey;
    if (isComposing || document.querySelector(":popover-open")) return;
    if (isCommand && key.toLowerCase() === "s") this.sources.save();
    else if (key === "Escape" && target instanceof Node && this.sources.element.contains(target))
      this.focus();
    else if (key === "Escape") this.#current.stop();
    else if (isCommand || isTyping) return;
    else if (key === "/") this.focus();
    else if (["[", "]", "r", ";"].includes(key)) this.#current.press?.(key);
    else return;
    event.preventDefault();
  }

  /** While the files have errors, the views keep what they last showed. */
  #loaded() {
    const { loaded, failure } = this.session;
    const error = loaded?.problems.find(({ severity }) => severity === "error");
    const place = error?.places[0];
    this.#notice.hidden = !error && !failure;
    this.#notice.replaceChildren(
      h("p", {}, withCode(failure ?? `Nothing can run until this is mended: ${error?.message}`)),
    );
    if (place) this.#notice.append(button(`Go to line ${place.line}`, () => this.reveal(place)));
    this.results.classList.toggle("broken", !this.#notice.hidden);
    if (!this.#notice.hidden) return;
    this.#outdated = new Set(this.#tabs.keys());
    this.#show(this.#current);
  }

  /** @param {View} shown */
  #show(shown) {
    this.#current = shown;
    // A query may have added sorts.
    if (shown instanceof SortsView && this.session.loaded) this.#outdated.add(shown);
    for (const [view, tab] of this.#tabs) {
      view.element.hidden = view !== shown;
      tab.ariaCurrent = view === shown ? "page" : null;
    }
    if (this.#notice.hidden && this.#outdated.delete(shown)) shown.refresh();
  }

  /** @param {number} percent */
  #split(percent) {
    const width = Math.max(15, Math.min(percent, 75));
    this.#splitter.ariaValueNow = `${Math.round(width)}`;
    this.element.style.setProperty("--editor-width", `${width}%`);
  }
}
