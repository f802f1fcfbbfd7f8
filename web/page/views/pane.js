// One parse tree on the screen, with the buttons that step to another parse.

import { Diagram } from "../diagram.js";
import { h, iconButton, toast } from "../dom.js";
import { exportMenu } from "../export.js";
import { tagsOf } from "../paths.js";
import { showForm } from "./form.js";

/** @typedef {Tree & {which: {sentence: string, index: string, features: boolean}}} ShownTree With its request. */

/** Tells the tags of one tree from those of any other. */
let treeCount = 0;

export class Pane {
  /** The number of the parse that is wanted, from zero. */
  index = 0n;
  /** @type {ShownTree} */
  tree = {
    svg: "",
    probability: null,
    nodes: [],
    form: null,
    which: { sentence: "", index: "0", features: false },
  };
  /** @type {ReturnType<typeof import("./comparison.js").counterparts>} */
  counterparts = [];
  tags = `tree${++treeCount}`;
  #count = 0n;
  /** How many of the parses can be shown. By probability, only the likeliest can. */
  #reachable = 0n;
  #onstep;
  /** @type {HTMLInputElement} */
  #number = h("input", {
    "aria-label": "Number of the parse",
    inputmode: "numeric",
    onchange: () => this.#goToTyped(),
    onfocus: () => this.#number.select(),
  });
  #total = h("span", { class: "total" });
  #probability = h("span", { class: "muted" });
  #form = h("div", { class: "form", role: "group", tabindex: 0, hidden: true });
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
    this.element = h("div", { class: "pane", "data-tags": this.tags }, bar, this.diagram.element, this.#form);
  }

  /**
   * Steps go round from the last parse to the first, unless the last cannot be shown.
   * @param {bigint} by
   */
  step(by) {
    this.#go(this.#reachable < this.#count ? this.index + by : (this.index + by + this.#count) % this.#count);
  }

  /**
   * @param {ShownTree} tree
   * @param {Parsed} parsed
   * @param {number} current the node that the keys start from
   */
  show(tree, { count, reachable }, current) {
    const isSameParse =
      this.tree.nodes.length > 0 && JSON.stringify(tree.which) === JSON.stringify(this.tree.which);
    [this.tree, this.#count, this.#reachable] = [tree, BigInt(count), BigInt(reachable)];
    this.showNumber();
    this.#stepper.hidden = this.#count < 2n;
    this.#total.textContent = `of ${this.#count.toLocaleString("en")}`;
    this.#number.style.width = `${Math.min(count.length, 16) + 2.5}ch`;
    this.#probability.textContent =
      tree.probability === null ? "" : `probability ${tree.probability.toPrecision(3)}`;
    showForm(this.#form, tree.form);
    this.diagram.show(tree.svg, `${current}`, isSameParse);
    tree.nodes.forEach(({ matrix, isWord }, index) => {
      const group = this.diagram.parts.get(`${index}`);
      group?.setAttribute("data-holds", [...tagsOf(matrix ?? []).keys()].join(" "));
      group?.classList.toggle("word", isWord);
    });
  }

  /** Goes back to the number of the tree that is on the screen. */
  showNumber() {
    this.index = BigInt(this.tree.which.index);
    this.#number.value = `${this.index + 1n}`;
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

  /** Takes a whole number, whose digits may stand in groups of three. */
  #goToTyped() {
    const typed = this.#number.value.normalize("NFKC").trim();
    if (/^(\d+|\d{1,3}([, ]\d{3})+)$/.test(typed)) return this.#go(BigInt(typed.replace(/\D/g, "")) - 1n);
    toast(`The number of a parse is a whole number from 1 to ${this.#reachable.toLocaleString("en")}.`);
    this.showNumber();
  }

  /** @param {bigint} index */
  #go(index) {
    if (index >= this.#reachable && this.#reachable < this.#count) {
      toast(`Only the ${this.#reachable.toLocaleString("en")} likeliest parses can be shown.`);
      return this.showNumber();
    }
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
