// The Sorts view: the lattice of a program's sorts, or of a typed grammar's types. A small one is shown whole, and
// a large one around one sort.

import { Diagram } from "../diagram.js";
import { blank, button, counted, fill, h, withCode } from "../dom.js";
import { exportMenu } from "../export.js";
import { Task } from "../task.js";
import { definitionCard } from "./definition.js";

/** @implements {View} */
export class SortsView {
  #workbench;
  #session;
  #task;
  #searching;
  /** @type {import("../session.js").Workspace | null} Where the lattice comes from. */
  #workspace = null;
  /** @type {Lattice} */
  #lattice = { svg: "", sorts: [], total: 0, isWhole: true, centre: null, known: [] };
  /** @type {string[]} One sort, or two whose bounds are shown. */
  #chosen = [];
  #search = h("input", {
    type: "search",
    "aria-label": "Find a sort",
    placeholder: "Find a sort",
    spellcheck: "false",
    autocomplete: "off",
    oninput: () => this.#find(false),
    onkeydown: (event) => event.key === "Enter" && !event.isComposing && this.#find(true),
  });
  #matches = h("span", { class: "suggestions", role: "group", "aria-label": "Matching sorts" });
  #count = h("strong", { class: "count", role: "status" });
  #diagram = new Diagram({
    name: "Lattice",
    key: "sort",
    describe: (name) => name,
    onchoose: (name) => this.#choose(name),
  });
  #side = h("aside", { class: "side", "aria-label": "Chosen sorts" });
  #stage = h(
    "div",
    { class: "stage" },
    h(
      "div",
      { class: "panes" },
      h(
        "div",
        { class: "pane" },
        h(
          "div",
          { class: "overlay" },
          exportMenu(
            "lattice",
            async (format) =>
              this.#workspace?.ask("lattice", { centre: this.#lattice.centre, export: format }) ?? {},
          ),
        ),
        this.#diagram.element,
      ),
      h(
        "p",
        { class: "legend" },
        h("span", { class: "related" }, "above or below the chosen"),
        h("span", { class: "bound" }, "their bounds"),
        h("span", { class: "added" }, "added to complete the order"),
      ),
    ),
    this.#side,
  );
  #content = h(
    "div",
    { class: "view", hidden: true },
    h("div", { class: "prompt" }, this.#search),
    h("div", { class: "bar" }, this.#count, this.#matches),
    this.#stage,
  );
  #advice = h("div");

  /** @param {Workbench} workbench */
  constructor(workbench) {
    const { session } = (this.#workbench = workbench);
    this.#session = session;
    this.#task = new Task(session.activity, "Ordering the sorts", {
      onfail: () => (this.#content.hidden = this.#advice.hidden = true),
      again: () => this.refresh("show"),
    });
    this.#searching = new Task(session.activity, "Searching", { onfail: () => fill(this.#matches) });
    this.#side.classList.toggle("wide", session.project.hasTypes);
    this.element = h("div", { class: "view" }, this.#task.element, this.#content, this.#advice);
  }

  /**
   * It runs whenever it is shown, as a query may have added sorts.
   * @param {Occasion} occasion
   */
  refresh(occasion) {
    if (occasion === "load" && this.#task.wasStopped) return;
    this.#task.run(async (signal) => {
      await this.#load(await this.#session.current(signal), this.#lattice.centre, signal);
      this.#find(false);
      await this.#describe(signal);
    });
  }

  focus() {
    this.#search.focus();
  }

  /**
   * @param {import("../session.js").Workspace} workspace
   * @param {string | null} centre the sort whose neighbourhood is wanted, if the lattice is large
   * @param {AbortSignal} signal
   */
  async #load(workspace, centre, signal) {
    const lattice = await workspace.ask("lattice", { centre, chosen: this.#chosen }, signal);
    const { svg, sorts, total, isWhole, known } = lattice;
    const isSamePart = this.#lattice.total > 0 && lattice.centre === this.#lattice.centre;
    [this.#workspace, this.#lattice, this.#chosen] = [workspace, lattice, known];
    [this.#content.hidden, this.#advice.hidden] = [total === 0, total > 0];
    const { advice, statements } = workspace.loaded.examples.sorts;
    fill(
      this.#advice,
      blank("The program orders no sorts", h("p", {}, withCode(advice)), h("pre", {}, statements)),
    );
    this.#count.textContent = counted(total, "sort") + (isWhole ? "" : `, ${sorts.length} shown`);
    this.#diagram.show(svg, lattice.centre ?? this.#chosen[0], isSamePart);
  }

  /** @param {boolean} choosesFirst */
  #find(choosesFirst) {
    const text = this.#search.value.trim();
    this.#searching.run(async (signal) => {
      const { names = [] } = (text && (await this.#workspace?.ask("search", { text }, signal))) || {};
      fill(this.#matches, names.length ? this.#chips(names) : text && "No sort has that in its name.");
      if (choosesFirst && names.length) this.#choose(names[0]);
    });
  }

  /**
   * A second sort joins the first, a third starts afresh, and a chosen one is let go.
   * @param {string} name
   */
  #choose(name) {
    const others = this.#chosen.filter((other) => other !== name);
    this.#chosen =
      others.length < this.#chosen.length ? others : others.length === 1 ? [...others, name] : [name];
    this.#task.run(async (signal) => {
      // While the files have errors, the lattice that is on the screen can still be explored.
      const workspace = this.#session.workspace ?? this.#workspace;
      const isComplete = this.#lattice.sorts.some((sort) => sort.name === name && !sort.hidden);
      const moves = !this.#lattice.isWhole && (!isComplete || this.#chosen.length === 1);
      if (workspace && (moves || workspace !== this.#workspace)) await this.#load(workspace, name, signal);
      this.#diagram.reveal(name);
      await this.#describe(signal);
    });
  }

  /** @param {AbortSignal} signal */
  async #describe(signal) {
    const chosen = this.#chosen;
    const bounds =
      chosen.length === 2 ? await this.#workspace?.ask("bounds", { sorts: chosen }, signal) : null;
    const isType = chosen.length === 1 && this.#session.project.hasTypes;
    const definition = isType ? await this.#workspace?.ask("definition", { name: chosen[0] }, signal) : null;
    const related = chosen.length === 1 ? this.#relatives(chosen[0]) : new Set();
    this.#diagram.mark("chosen", (name) => chosen.includes(name));
    this.#diagram.mark("related", (name) => related.has(name));
    this.#diagram.mark("bound", (name) => name === bounds?.lower || name === bounds?.upper);
    /** @type {(title: string, names: string[], none: string) => HTMLElement[]} */
    const row = (title, names, none) => [
      h("dt", { class: "eyebrow" }, title),
      h("dd", {}, names.length ? this.#chips(names) : none),
    ];
    const { sorts } = this.#lattice;
    const at = sorts.findIndex((sort) => sort.name === chosen[0]);
    const rows = bounds
      ? [
          row(
            "Greatest lower bound",
            bounds.lower === null ? [] : [bounds.lower],
            "None: they do not unify.",
          ),
          row("Least upper bound", [bounds.upper], ""),
        ]
      : [
          row("Directly above", sorts[at]?.parents.map((parent) => sorts[parent].name) ?? [], "Nothing"),
          row(
            "Directly below",
            sorts.filter(({ parents }) => parents.includes(at)).map(({ name }) => name),
            "Nothing",
          ),
        ];
    const advice = [
      "Choose a sort to see what is above and below it, and a second to see their bounds.",
      "Choose a second sort to see their bounds.",
    ][chosen.length];
    fill(
      this.#side,
      h(
        "article",
        { class: "card" },
        chosen.length > 0 && [h("h2", {}, chosen.join(" and ")), h("dl", { class: "facts" }, rows.flat())],
        !bounds &&
          sorts[at]?.hidden > 0 &&
          h("p", { class: "muted" }, `${sorts[at].hidden.toLocaleString("en")} more below are not shown.`),
        advice && h("p", { class: "muted" }, advice),
      ),
      definition && definitionCard(this.#workbench, definition),
    );
  }

  /** @param {string[]} names */
  #chips(names) {
    return h(
      "div",
      { class: "chips" },
      names.map((name) => button(name, () => this.#choose(name), { class: "chip" })),
    );
  }

  /**
   * The names of the sorts in the picture that are above or below one.
   * @param {string} name
   */
  #relatives(name) {
    const { sorts } = this.#lattice;
    const children = sorts.map(() => /** @type {number[]} */ ([]));
    sorts.forEach(({ parents }, child) => parents.forEach((parent) => children[parent].push(child)));
    const reach = (/** @type {number[][]} */ edges) => {
      const reached = new Set([sorts.findIndex((sort) => sort.name === name)]);
      for (const sort of reached) edges[sort]?.forEach((next) => reached.add(next));
      return [...reached].slice(1).map((sort) => sorts[sort].name);
    };
    return new Set([...reach(sorts.map((sort) => sort.parents)), ...reach(children)]);
  }
}
