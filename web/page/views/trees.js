// The parses of a sentence: one tree or two, and the matrix of the chosen node.

import { Diagram } from "../diagram.js";
import { fill, h, iconButton, isOn, toggle } from "../dom.js";
import { exportMenu } from "../export.js";
import { tagsOf } from "../paths.js";
import { card, wordsOf } from "./card.js";
import { counterparts } from "./comparison.js";

/** Tells the tags of one tree from those of any other. */
let treeCount = 0;

/** One parse, with the buttons that step to another. */
class Pane {
  /** The number of the parse that is wanted, from zero. */
  index = 0n;
  /** @type {Tree & {index: bigint}} What is shown. */
  tree = { svg: "", probability: null, nodes: [], index: 0n };
  /** @type {ReturnType<typeof counterparts>} */
  counterparts = [];
  tags = `tree${++treeCount}`;
  #count = 0n;
  #onstep;
  /** @type {HTMLInputElement} */
  #number = h("input", {
    "aria-label": "Number of the parse",
    inputmode: "numeric",
    onchange: () =>
      this.#go(BigInt(this.#number.value.normalize("NFKC").replace(/\D/g, "") || this.index + 1n) - 1n),
    onfocus: () => this.#number.select(),
  });
  #total = h("span", { class: "total" });
  #probability = h("span", { class: "muted" });
  #stepper = h(
    "div",
    { class: "stepper" },
    iconButton("previous", "Previous parse", () => this.step(-1n)),
    this.#number,
    this.#total,
    iconButton("next", "Next parse", () => this.step(1n)),
  );

  /**
   * @param {Pick<import("../diagram.js").Options, "describe" | "onchoose">} options
   * @param {() => unknown} onstep
   * @param {(format: Format) => Promise<object>} draw
   */
  constructor(options, onstep, draw) {
    this.#onstep = onstep;
    this.diagram = new Diagram({
      ...options,
      name: "Tree",
      key: "node",
      choosesOnMove: true,
      neighbour: (part, key) => this.#relative(+part, key),
    });
    const bar = h("div", { class: "overlay" }, this.#stepper, this.#probability, exportMenu("tree", draw));
    this.element = h("div", { class: "pane", "data-tags": this.tags }, bar, this.diagram.element);
  }

  /** @param {bigint} count */
  setCount(count) {
    this.#count = count;
    this.#stepper.hidden = count < 2n;
    this.#total.textContent = `of ${count.toLocaleString("en")}`;
    this.#number.style.width = `${Math.min(`${count}`.length, 16) + 2.5}ch`;
    if (this.index >= count) this.index = 0n;
  }

  /** @param {bigint} by */
  step(by) {
    this.#go((this.index + by + this.#count) % this.#count);
  }

  /**
   * @param {Pane["tree"]} tree
   * @param {number} current
   */
  show(tree, current) {
    this.tree = tree;
    this.#number.value = `${tree.index + 1n}`;
    this.#probability.textContent =
      tree.probability === null ? "" : `probability ${tree.probability.toPrecision(3)}`;
    this.diagram.show(tree.svg, `${current}`);
    tree.nodes.forEach(({ matrix, isWord }, index) => {
      const group = this.diagram.parts.get(`${index}`);
      group?.setAttribute("data-holds", [...tagsOf(matrix ?? []).keys()].join(" "));
      group?.classList.toggle("word", isWord);
    });
  }

  /** Scrolls to the first constituent that the other parse lacks, or else to the first that differs. */
  revealDifference() {
    const own = this.counterparts.indexOf(undefined);
    const node = own >= 0 ? own : this.counterparts.findIndex((other) => other?.differs);
    if (node >= 0) this.diagram.reveal(`${node}`);
  }

  /** @param {number} node */
  parentOf(node) {
    return Math.max(
      0,
      this.tree.nodes.findIndex(({ children }) => children.includes(node)),
    );
  }

  /** @param {bigint} index */
  #go(index) {
    this.index = index < 0n ? 0n : index < this.#count ? index : this.#count - 1n;
    this.#onstep();
  }

  /**
   * @param {number} node
   * @param {string} key
   */
  #relative(node, key) {
    return { ArrowUp: this.parentOf(node), ArrowDown: this.tree.nodes[node].children[0] ?? node }[
      key
    ]?.toString();
  }
}

export class Trees {
  #bench;
  #task;
  #sentence = "";
  /** @type {string[]} */
  #words = [];
  #count = 0n;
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
    h("span", { class: "varies" }, "in both, with other parts or features"),
  );
  #side = h("aside", { class: "side", "aria-label": "Chosen node" });
  controls = h("div", { class: "controls" }, this.#features, this.#compare);
  element = h(
    "div",
    { class: "stage" },
    h(
      "div",
      { class: "panes" },
      this.#panes.map((pane) => pane.element),
      this.#legend,
    ),
    this.#side,
  );

  /**
   * @param {Bench} bench
   * @param {import("../api.js").Task} task
   */
  constructor(bench, task) {
    this.#bench = bench;
    this.#task = task;
  }

  /**
   * The same sentence again keeps its parse and its node, so that an edit can be watched.
   * @param {string} sentence
   * @param {Parsed} parsed
   * @param {AbortSignal} signal
   */
  async show(sentence, { words, count }, signal) {
    if (sentence !== this.#sentence) {
      this.#chosen = { side: 0, node: 0 };
      this.#side.style.removeProperty("--held");
      this.#panes.forEach((pane, side) => {
        [pane.index, pane.tree.nodes] = [BigInt(side), []];
        pane.diagram.reset();
      });
    }
    [this.#sentence, this.#words, this.#count] = [sentence, words, BigInt(count)];
    this.#panes.forEach((pane) => pane.setCount(this.#count));
    await this.#load(signal);
  }

  /** @param {string} key */
  press(key) {
    const { side, node } = this.#chosen;
    const rule = this.#panes[side].tree.nodes[node]?.rule;
    if (key === "r" && rule) this.#bench.reveal(rule);
    if (key === "[" || key === "]") this.#shown.at(-1)?.step(key === "[" ? -1n : 1n);
  }

  get #shown() {
    return this.#panes.slice(0, isOn(this.#compare) && this.#count > 1n ? 2 : 1);
  }

  /**
   * @param {number} side
   * @returns {Pane}
   */
  #pane(side) {
    /** @param {string} part */
    const describe = (part) => {
      const { label, isWord, span } = pane.tree.nodes[+part];
      return isWord ? `word ${label}` : `${label}: ${wordsOf(this.#words, span)}`;
    };
    /** @type {Pane} */
    const pane = new Pane(
      { describe, onchoose: (part) => this.#choose(side, +part) },
      () => this.#reload(),
      (format) => this.#bench.session.ask("tree", { ...this.#which(pane.tree.index), export: format }),
    );
    return pane;
  }

  /** @param {bigint} index */
  #which(index) {
    return { sentence: this.#sentence, index: `${index}`, features: isOn(this.#features) };
  }

  #startComparing() {
    this.#panes[1].index = (this.#panes[0].index + 1n) % this.#count;
    this.#reload(true);
  }

  #reload(refits = false) {
    if (refits) this.#panes.forEach((pane) => pane.diagram.reset());
    this.#task.run((signal) => this.#load(signal));
  }

  /** @param {AbortSignal} signal */
  async #load(signal) {
    const panes = this.#shown;
    const ask = async (/** @type {Pane} */ { index }) => ({
      ...(await this.#bench.session.ask("tree", this.#which(index), signal)),
      index,
    });
    const trees = await Promise.all(panes.map(ask));

    const old = this.#panes[this.#chosen.side].tree.nodes[this.#chosen.node];
    const side = Math.min(this.#chosen.side, panes.length - 1);
    const node = Math.max(
      0,
      trees[side].nodes.findIndex(({ label, span }) => label === old?.label && `${span}` === `${old.span}`),
    );
    this.#features.hidden = !trees[0].nodes.some(({ matrix }) => matrix);
    this.#compare.hidden = this.#count < 2n;
    this.#panes[1].element.hidden = this.#legend.hidden = panes.length < 2;
    panes.forEach((pane, at) => {
      pane.show(trees[at], at === side ? node : 0);
      pane.counterparts = panes.length > 1 ? counterparts(trees[at].nodes, trees[1 - at].nodes) : [];
      pane.diagram.mark("only", (part) => panes.length > 1 && !pane.counterparts[+part]);
      pane.diagram.mark("varies", (part) => pane.counterparts[+part]?.differs);
    });
    this.#choose(side, node);
    if (panes.length > 1) panes.forEach((pane) => pane.revealDifference());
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
    if (hidden > 0) this.#side.style.setProperty("--held", `${this.#side.offsetWidth + hidden + 1}px`);
  }

  /**
   * @param {Pane} pane
   * @param {number | undefined} node
   * @param {boolean} isCompared
   */
  #card({ tree, tags, counterparts }, node, isCompared) {
    const heading = isCompared ? `Parse ${tree.index + 1n}` : undefined;
    if (node === undefined) {
      return h(
        "article",
        { class: "card" },
        h("p", { class: "eyebrow" }, heading),
        h("p", { class: "muted" }, "It has no such constituent."),
      );
    }
    const marks = new Map([...(counterparts[node]?.fields ?? [])].map((field) => [field, "varies"]));
    const text = async () =>
      (await this.#bench.session.ask("features", { ...this.#which(tree.index), node })).text;
    return card(this.#bench, tree.nodes[node], { words: this.#words, heading, tags, marks, text });
  }
}
