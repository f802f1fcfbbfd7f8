// The parses of a sentence: one tree or two side by side, and the matrix of the chosen node.

import { fill, h, isOn, refill, toggle } from "../dom.js";
import { Task } from "../task.js";
import { card, wordsOf } from "./card.js";
import { counterparts } from "./comparison.js";
import { Pane } from "./pane.js";

export class Trees {
  #workbench;
  #task;
  /** @type {Analysis | null} What the trees on the screen belong to. */
  #analysis = null;
  #panes = [this.#pane(0), this.#pane(1)];
  #chosen = { side: 0, node: 0 };
  #features = toggle("Matrices", () => this.#reload(true), {
    title: "Draw the matrix of every node in the tree",
  });
  #compare = toggle("Compare", () => this.#startComparing(), { title: "Show where two parses differ" });
  #legend = h(
    "p",
    { class: "legend" },
    h("span", { class: "only" }, "in this parse only"),
    h("span", { class: "varies" }, "in both, with other parts, features or sharing"),
  );
  #side = h("aside", { class: "side", "aria-label": "Chosen node" });
  /** @type {HTMLSelectElement} */
  #form = h("select", { "aria-label": "Form under the tree", onchange: () => this.#reload() });
  controls = h("div", { class: "controls" }, this.#form, this.#features, this.#compare);

  /** @param {Workbench} workbench */
  constructor(workbench) {
    this.#workbench = workbench;
    this.#task = new Task(workbench.session.activity, "Drawing the tree", {
      onfail: () => this.#panes.forEach((pane) => pane.showNumber()),
    });
    const trees = h(
      "div",
      { class: "trees" },
      this.#panes.map((pane) => pane.element),
    );
    this.element = h(
      "div",
      { class: "stage" },
      h("div", { class: "panes" }, this.#task.element, trees, this.#legend),
      this.#side,
    );
  }

  /**
   * The same sentence again keeps its parse and its node, so that an edit can be watched.
   * @param {Analysis} analysis
   * @param {AbortSignal} signal
   */
  async show(analysis, signal) {
    const isNew = analysis.sentence !== this.#analysis?.sentence;
    const indices = this.#panes.map(({ index }, side) =>
      isNew || index >= BigInt(analysis.reachable) ? BigInt(side) : index,
    );
    const trees = await this.#fetch(analysis, indices, signal);
    this.#task.clear();
    if (isNew) {
      this.#chosen = { side: 0, node: 0 };
      this.#side.style.removeProperty("--held");
      for (const pane of this.#panes) {
        pane.tree.nodes = [];
        pane.diagram.reset();
      }
    }
    this.#draw(analysis, trees);
  }

  /** @param {string} key */
  press(key) {
    const { side, node } = this.#chosen;
    const rule = this.#panes[side].tree.nodes[node]?.rule;
    if (key === "r" && rule) this.#workbench.reveal(rule);
    else if (key === "[" || key === "]") this.#shown.at(-1)?.step(key === "[" ? -1n : 1n);
    else return false;
    return true;
  }

  get #shown() {
    return this.#panes.filter((pane) => !pane.element.hidden);
  }

  /**
   * @param {number} side
   * @returns {Pane}
   */
  #pane(side) {
    /** @param {string} part */
    const describe = (part) => {
      const { label, isWord, span } = pane.tree.nodes[+part];
      return isWord ? `word ${label}` : `${label}: ${wordsOf(this.#analysis?.words ?? [], span)}`;
    };
    /** @type {Pane} */
    const pane = new Pane(
      { describe, onchoose: (part) => this.#choose(side, +part) },
      () => this.#reload(),
      async (format) => this.#analysis?.workspace.ask("tree", { ...pane.tree.which, export: format }) ?? {},
    );
    return pane;
  }

  #startComparing() {
    this.#panes[1].index = (this.#panes[0].index + 1n) % BigInt(this.#analysis?.reachable ?? 1);
    this.#reload(true);
  }

  #reload(refits = false) {
    const [analysis, indices] = [this.#analysis, this.#panes.map((pane) => pane.index)];
    if (!analysis) return;
    if (refits) this.#panes.forEach((pane) => pane.diagram.reset());
    this.#task.run(async (signal) => this.#draw(analysis, await this.#fetch(analysis, indices, signal)));
  }

  /**
   * @param {Analysis} analysis
   * @param {bigint[]} indices one for each pane
   * @param {AbortSignal} signal
   */
  #fetch({ workspace, sentence, count, forms }, indices, signal) {
    const form = forms.find(({ name }) => name === this.#form.value)?.name;
    const ask = async (/** @type {bigint} */ index) => {
      const which = { sentence, index: `${index}`, features: isOn(this.#features) };
      return { ...(await workspace.ask("tree", { ...which, form }, signal)), which };
    };
    return Promise.all(indices.slice(0, isOn(this.#compare) && count !== "1" ? 2 : 1).map(ask));
  }

  /**
   * @param {Analysis} analysis
   * @param {import("./pane.js").ShownTree[]} trees
   */
  #draw(analysis, trees) {
    const isCompared = trees.length > 1;
    const old = this.#panes[this.#chosen.side].tree.nodes[this.#chosen.node];
    const side = Math.min(this.#chosen.side, trees.length - 1);
    const node = Math.max(
      0,
      trees[side].nodes.findIndex(({ label, span }) => label === old?.label && `${span}` === `${old.span}`),
    );
    this.#analysis = analysis;
    this.#features.hidden = !trees[0].nodes.some(({ matrix }) => matrix);
    this.#form.hidden = !analysis.forms.length;
    refill(this.#form, analysis.forms, () => [
      h("option", { value: "" }, "Tree alone"),
      ...analysis.forms.map(({ name, title }) =>
        h("option", { value: name, selected: name === trees[0].form?.name }, title),
      ),
    ]);
    this.#compare.hidden = analysis.count === "1";
    this.#panes[1].element.hidden = this.#legend.hidden = !isCompared;
    this.element.classList.toggle("compared", isCompared);
    this.#shown.forEach((pane, at) => {
      pane.show(trees[at], analysis, at === side ? node : 0);
      pane.counterparts = isCompared ? counterparts(trees[at].nodes, trees[1 - at].nodes) : [];
      pane.diagram.mark("only", (part) => isCompared && !pane.counterparts[+part]);
      pane.diagram.mark("varies", (part) => pane.counterparts[+part]?.differs);
    });
    this.#choose(side, node);
    if (isCompared) this.#panes.forEach((pane) => pane.revealDifference());
  }

  /**
   * A word stands for the entry above it.
   * @param {number} side
   * @param {number} part
   */
  #choose(side, part) {
    const [panes, pane] = [this.#shown, this.#panes[side]];
    const node = pane.tree.nodes[part].isWord ? pane.parentOf(part) : part;
    this.#chosen = { side, node };
    const nodes = panes.map((_, at) => (at === side ? node : pane.counterparts[node]?.index));
    panes.forEach((pane, at) => pane.diagram.mark("chosen", (part) => +part === nodes[at]));
    fill(
      this.#side,
      panes.map((pane, at) => this.#card(pane, nodes[at], panes.length > 1)),
    );
    // A sentence's first trees join the page only after this.
    requestAnimationFrame(() => this.#widenSide());
  }

  #widenSide() {
    const matrices = [...this.#side.querySelectorAll(".matrix")];
    const hidden = Math.max(...matrices.map((matrix) => matrix.scrollWidth - matrix.clientWidth));
    if (hidden > 0 && this.#shown.length === 1)
      this.#side.style.setProperty("--held", `${this.#side.offsetWidth + hidden + 1}px`);
  }

  /**
   * @param {Pane} pane
   * @param {number | undefined} node
   * @param {boolean} isCompared
   */
  #card({ tree, tags, counterparts }, node, isCompared) {
    const heading = isCompared ? `Parse ${BigInt(tree.which.index) + 1n}` : undefined;
    if (node === undefined || !this.#analysis) {
      return h(
        "article",
        { class: "card" },
        h("p", { class: "eyebrow" }, heading),
        h("p", { class: "muted" }, "It has no such constituent."),
      );
    }
    const { workspace, words } = this.#analysis;
    const marks = new Map([...(counterparts[node]?.fields ?? [])].map((field) => [field, "varies"]));
    const text = async () => (await workspace.ask("features", { ...tree.which, node })).text;
    return card(this.#workbench, tree.nodes[node], { words, heading, tags, marks, text });
  }
}
