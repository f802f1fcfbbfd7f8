// The Unify view: two records, and what they make together or where they clash.

import { blank, button, counted, fill, h, withCode } from "../dom.js";
import { MatrixView } from "../matrix.js";
import { fieldsAlong } from "../paths.js";
import { Task } from "../task.js";

/** Milliseconds without a key, after which the records are unified. */
const PAUSE = 150;

/** @implements {View} */
export class UnifyView {
  #session;
  #task;
  #timer = 0;
  /** The side that the next pick goes to. */
  #turn = 0;
  /** The variables of two constituents are different ones, whatever their names. */
  #arePicked = false;
  #sides = ["First record", "Second record"].map((title) => {
    const [caption, problem] = [h("span", { class: "covered" }), h("p", { class: "fault", role: "alert" })];
    const typed = () => {
      caption.textContent = "";
      this.#arePicked &&= area.value.length > 1;
      this.#showFault(null);
      clearTimeout(this.#timer);
      this.#timer = window.setTimeout(() => this.#unify(), PAUSE);
    };
    const area = h("textarea", {
      rows: 3,
      spellcheck: "false",
      autocapitalize: "off",
      "aria-label": title,
      oninput: typed,
    });
    return {
      caption,
      problem,
      area,
      element: h("div", {}, h("p", {}, h("span", { class: "eyebrow" }, title), " ", caption), area, problem),
    };
  });
  #outcome = h("div", { class: "scroll outcome" });

  /** @param {Workbench} workbench */
  constructor({ session }) {
    this.#session = session;
    this.#task = new Task(session.activity, "Unifying", {
      onfail: () => fill(this.#outcome),
      again: () => this.#unify(),
    });
    const operands = this.#sides.map((side) => side.element);
    this.element = h(
      "div",
      { class: "view" },
      h("div", { class: "operands" }, operands),
      this.#task.element,
      this.#outcome,
    );
    const { texts = ["", ""], arePicked = false } = session.memory.get("unify") ?? {};
    this.#sides.forEach(({ area }, side) => (area.value = texts[side]));
    this.#arePicked = arePicked;
  }

  /**
   * Takes a constituent, and tells whether that makes two.
   * @param {string} caption
   * @param {string} text
   */
  pick(caption, text) {
    const side = this.#sides[this.#turn];
    [side.caption.textContent, side.area.value] = [caption, text];
    this.#turn = 1 - this.#turn;
    this.#arePicked = Boolean(caption);
    return this.#turn === 0;
  }

  /**
   * It runs whenever it is shown, as a query may have added sorts.
   * @param {Occasion} occasion
   */
  refresh(occasion) {
    this.#sides.forEach(({ area }, side) => (area.placeholder = this.#examples[0][side]));
    if (occasion === "show" || !this.#task.wasStopped) this.#unify();
  }

  focus() {
    (this.#sides.find(({ area }) => !area.value) ?? this.#sides[0]).area.focus();
  }

  /** A pair that unifies and a pair that clashes, in the notation of the files. */
  get #examples() {
    return this.#session.loaded?.examples.records ?? [];
  }

  #unify() {
    const [left, right] = this.#sides.map(({ area }) => area.value);
    this.#session.memory.set("unify", { texts: [left, right], arePicked: this.#arePicked });
    if (!left.trim() || !right.trim()) return this.#invite();
    this.#task.run(async (signal) => {
      const workspace = await this.#session.current(signal);
      const reply = await workspace.ask(
        "unify",
        { left, right, apart: this.#arePicked, highlights: true },
        signal,
      );
      this.#showFault("problem" in reply ? reply : null);
      this.#outcome.classList.toggle("outdated", "problem" in reply);
      if (!("problem" in reply)) this.#draw(reply);
    });
  }

  /** @param {{problem: Problem, side: number} | null} fault why one of the records cannot be read */
  #showFault(fault) {
    this.#sides.forEach(({ area, problem }, side) => {
      const { places, message, help } = (fault?.side === side && fault.problem) || {};
      const { line = 1, from = 0 } = places?.[0] ?? {};
      area.ariaInvalid = `${Boolean(message)}`;
      const place = line > 1 ? `Line ${line}, column ${from + 1}: ` : `Column ${from + 1}: `;
      fill(
        problem,
        message && [place, ...withCode(message)],
        help?.map((text) => h("small", {}, text)),
      );
    });
  }

  #invite() {
    /** @type {(label: string, pair: string[]) => HTMLElement} */
    const example = (label, pair) =>
      button(
        label,
        () => {
          this.#turn = 0;
          pair.forEach((text) => this.pick("", text));
          this.#unify();
        },
        { class: "chip" },
      );
    const chips = h(
      "div",
      { class: "chips" },
      this.#examples.map((pair, at) => example(at ? "Two that clash" : "Two that unify", pair)),
    );
    this.#task.clear();
    this.#showFault(null);
    this.#outcome.classList.remove("outdated");
    fill(
      this.#outcome,
      blank(
        "Unify two records",
        h("p", {}, "Type them above, or pick two constituents in a tree or a chart."),
        chips,
      ),
    );
  }

  /** @param {Unification} unification */
  #draw({ left, right, result, clashes, condition, waiting }) {
    /** @type {(name: string, parts: Part[]) => HTMLElement} */
    const figure = (name, parts) => {
      const marks = new Map();
      for (const { path } of condition ? [] : clashes) {
        const fields = fieldsAlong(parts, path);
        for (const field of fields) if (!marks.has(field)) marks.set(field, "leads");
        // What clashes inside a list or a compound is no field, and comes highlighted from the server.
        if (fields.length === path.length) marks.set(fields.at(-1) ?? parts, "clashes");
      }
      const view = new MatrixView(parts, { marks });
      return h(
        "figure",
        { "data-tags": "", "aria-label": name },
        h("figcaption", {}, h("span", { class: "eyebrow" }, name), view.exporter(name)),
        view.element,
      );
    };
    const sign = (/** @type {string} */ text) => h("span", { class: "sign", "aria-hidden": "true" }, text);
    /** @param {Clash} clash */
    const reason = ({ pathText, left, right }) =>
      h(
        "li",
        {},
        h("span", { class: "lead" }, pathText ? h("code", {}, pathText) : "at the top"),
        h(
          "span",
          {},
          h("code", { class: "clashing" }, left),
          " against ",
          h("code", { class: "clashing" }, right),
        ),
      );
    const cause = condition
      ? h("p", {}, "The condition ", h("code", { class: "clashing" }, condition), " does not hold.")
      : h("ul", {}, clashes.map(reason));
    fill(
      this.#outcome,
      h(
        "div",
        { class: "bar" },
        h(
          "strong",
          { class: result ? "count" : "count none", role: "status" },
          result ? "They unify" : counted(clashes.length, "clash", "clashes"),
        ),
      ),
      !result && h("div", { class: "why" }, h("div", { class: "reason" }, cause)),
      waiting.length > 0 &&
        h("p", { class: "card" }, h("span", {}, "Still waiting: ", h("code", {}, waiting.join(", ")))),
      h(
        "div",
        { class: "equation" },
        figure("first", left),
        sign("⊔"),
        figure("second", right),
        result && [sign("="), figure("result", result)],
      ),
    );
  }
}
