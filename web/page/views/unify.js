// Two records, and what they make together or where they clash.

import { Task } from "../api.js";
import { blank, button, counted, fill, h, withCode } from "../dom.js";
import { MatrixView } from "../matrix.js";
import { fieldsAlong } from "../paths.js";

/** Pairs to start from, for each notation. */
const EXAMPLES = {
  features: [
    ["[AGR=(1)[NUM=sg], SUBJ=[AGR->(1)]]", "[SUBJ=[AGR=[PER=3], CASE=nom]]"],
    ["[AGR=(1)[NUM=sg], SUBJ=[AGR->(1)]]", "[SUBJ=[AGR=[NUM=pl, PER=3]]]"],
  ],
  cil: [
    ["{agr/A#{num/sg}, subj/{agr/A}}", "{subj/{agr/{per/3}, case/nom}}"],
    ["{agr/A#{num/sg}, subj/{agr/A}}", "{subj/{agr/{num/pl, per/3}}}"],
  ],
  ig: [
    ["s(agr => A:(num => sg), subj => np(agr => A))", "(subj => (agr => (per => 3), case => nom))"],
    ["s(agr => A:(num => sg), subj => np(agr => A))", "(subj => (agr => (num => pl, per => 3)))"],
  ],
  terms: [
    ["likes(X, mother(X))", "likes(kim, Y)"],
    ["likes(X, mother(X))", "likes(kim, mother(lee))"],
  ],
};

/** @implements {View} */
export class UnifyView {
  #bench;
  #task = new Task();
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
      clearTimeout(this.#timer);
      this.#timer = window.setTimeout(() => this.refresh(), 150);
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
  #outcome = h("div", { class: "scroll" });
  element = h(
    "div",
    { class: "view" },
    h(
      "div",
      { class: "operands" },
      this.#sides.map((side) => side.element),
    ),
    this.#task.element,
    this.#outcome,
  );

  /** @param {Bench} bench */
  constructor(bench) {
    this.#bench = bench;
    const extension = bench.session.files[0].name.replace(/^.*\./s, "").toLowerCase();
    const dialect = extension === "cil" || extension === "ig" ? extension : "terms";
    this.examples = EXAMPLES[bench.session.isProgram ? dialect : "features"];
    this.#sides.forEach(({ area }, side) => (area.placeholder = this.examples[0][side]));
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

  refresh() {
    const [left, right] = this.#sides.map(({ area }) => area.value);
    if (!left.trim() || !right.trim()) return this.#invite();
    this.#task.run(async (signal) => {
      const reply = await this.#bench.session.ask("unify", { left, right, apart: this.#arePicked }, signal);
      this.#sides.forEach(({ area, problem }, side) => {
        const fault = "problem" in reply && reply.side === side ? reply.problem : null;
        area.ariaInvalid = `${Boolean(fault)}`;
        fill(
          problem,
          fault && [
            `Column ${(fault.places[0]?.from ?? 0) + 1}: `,
            ...withCode(fault.message),
            ...fault.help.map((help) => h("small", {}, help)),
          ],
        );
      });
      this.#outcome.classList.toggle("outdated", "problem" in reply);
      if (!("problem" in reply)) this.#draw(reply);
    });
  }

  focus() {
    (this.#sides.find(({ area }) => !area.value) ?? this.#sides[0]).area.focus();
  }

  stop() {
    this.#task.stop();
  }

  #invite() {
    /** @type {(label: string, pair: string[]) => HTMLElement} */
    const example = (label, pair) =>
      button(
        label,
        () => {
          this.#turn = 0;
          pair.forEach((text) => this.pick("", text));
          this.refresh();
        },
        { class: "chip" },
      );
    const chips = h(
      "div",
      { class: "chips" },
      example("Two that unify", this.examples[0]),
      example("Two that clash", this.examples[1]),
    );
    this.#task.clear();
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
  #draw({ left, right, result, clashes }) {
    /** @type {(name: string, parts: Part[]) => HTMLElement} */
    const figure = (name, parts) => {
      const marks = new Map();
      for (const { path } of clashes) {
        const fields = fieldsAlong(parts, path);
        for (const field of fields) if (!marks.has(field)) marks.set(field, "leads");
        marks.set(fields.at(-1) ?? parts, fields.length === path.length ? "clashes" : "leads");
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
    const reason = ({ path, left, right }) =>
      h(
        "li",
        {},
        h("span", { class: "lead" }, path.length ? h("code", {}, path.join(".")) : "at the top"),
        h(
          "span",
          {},
          h("code", { class: "clashing" }, left),
          " against ",
          h("code", { class: "clashing" }, right),
        ),
      );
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
      !result && h("div", { class: "why" }, h("div", { class: "reason" }, h("ul", {}, clashes.map(reason)))),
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
