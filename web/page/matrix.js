// Shows a value with its records as attribute-value matrices. A field can be folded away, and pointing at a tag
// lights up everything that shares its value.

import { request } from "./api.js";
import { button, fill, h } from "./dom.js";
import { exportMenu } from "./export.js";
import { isMatrix } from "./paths.js";

/** A value that is text alone can be folded from this length on. */
const LONG = 24;
/** A matrix of more fields starts with its deeper levels folded. */
const MOST_FIELDS = 60;
/** How many fields such a matrix then shows at most, unless its first level alone has more. */
const FIELDS_AT_FIRST = 40;

/** @typedef {Map<string, boolean>} Folds For each path whose label has been clicked, whether it is folded. */

/** @param {Part[]} parts */
const fieldsOf = (parts) => parts.filter(isMatrix).flatMap((record) => record.fields);

/**
 * How many levels of a value are shown at first.
 * @param {Part[]} parts
 */
function levelsToShow(parts) {
  const totals = [0];
  for (let level = fieldsOf(parts); level.length; level = level.flatMap(([, value]) => fieldsOf(value)))
    totals.push(totals[totals.length - 1] + level.length);
  if (totals[totals.length - 1] <= MOST_FIELDS) return Infinity;
  return Math.max(
    totals.findLastIndex((total) => total <= FIELDS_AT_FIRST),
    1,
  );
}

/** @param {Part[]} parts */
const canFold = (parts) =>
  parts.some((part) => isMatrix(part) && part.fields.length) || parts.join("").length >= LONG;

/**
 * What stands for a folded value: its tag and its sort.
 * @param {Part[]} parts
 * @returns {Part[]}
 */
function stub(parts) {
  const tag = typeof parts[0] === "number" ? parts.slice(0, 1) : [];
  const first = parts[tag.length];
  return [...tag, isMatrix(first) ? { sort: first.sort ? `${first.sort} …` : "…", fields: [] } : "…"];
}

export class MatrixView {
  element = h("div", { class: "matrix" });
  #parts;
  #folds;
  #laterFolds;
  #marks;
  #levels;

  /**
   * @param {Part[]} parts
   * @param {object} [options]
   * @param {Folds} [options.folds] what was folded in earlier views. It is told of every click, for later ones
   * @param {Map<unknown, string>} [options.marks] a class for some fields, or for `parts` itself
   */
  constructor(parts, { folds = new Map(), marks = new Map() } = {}) {
    this.#parts = parts;
    this.#folds = new Map(folds);
    this.#laterFolds = folds;
    this.#marks = marks;
    this.#levels = levelsToShow(parts);
    this.element.classList.toggle("large", this.#levels < Infinity);
    this.element.classList.add(marks.get(parts) ?? "plain");
    fill(this.element, this.#value(parts, ""));
  }

  /**
   * A menu that exports the value as it is folded.
   * @param {string} name
   */
  exporter(name) {
    return exportMenu(
      name,
      (format) => request("matrix", { matrix: this.#shown(this.#parts, ""), export: format }),
      true,
    );
  }

  /**
   * @param {Part[]} parts
   * @param {string} path
   * @returns {HTMLElement}
   */
  #value(parts, path) {
    const runs = [h("span", { class: "run" })];
    let isHighlighted = false;
    parts.forEach((part, at) => {
      if (part === null) return runs.push(h("span", { class: "run" }));
      if (typeof part === "boolean") return (isHighlighted = part);
      const element = isMatrix(part)
        ? this.#record(part, parts.length > 2 ? `${path}\t${at}` : path)
        : typeof part === "string"
          ? h("span", { class: "text" }, part)
          : h(
              "span",
              { class: "tag", "data-tag": part, tabindex: 0, role: "img", "aria-label": `tag ${part}` },
              `${part}`,
            );
      element.classList.toggle("highlighted", isHighlighted);
      runs[runs.length - 1].append(element);
    });
    return h("div", { class: "value" }, runs);
  }

  /**
   * @param {Matrix} record
   * @param {string} path
   */
  #record({ sort, fields }, path) {
    const rows = fields.map((field) => this.#field(field, `${path}\n${field[0]}`));
    return h("div", { class: "record" }, sort !== null && h("i", { class: "sort" }, sort), rows);
  }

  /**
   * @param {Field} field
   * @param {string} path
   */
  #field(field, path) {
    const [label, parts] = field;
    const row = h("div", { class: `field ${this.#marks.get(field) ?? ""}` });
    if (!canFold(parts)) {
      row.append(h("span", { class: "label" }, label), this.#value(parts, path));
      return row;
    }
    const draw = () => {
      const isFolded = this.#isFolded(field, path);
      opener.ariaExpanded = `${!isFolded}`;
      row.className = `field ${this.#marks.get(field) ?? (isFolded ? this.#markInside(parts) : "")}`;
      row.children[1]?.remove();
      row.append(this.#value(isFolded ? stub(parts) : parts, path));
    };
    const flip = () => {
      const isFolded = this.#isFolded(field, path);
      for (const folds of [this.#folds, this.#laterFolds]) folds.set(path, !isFolded);
      draw();
    };
    const opener = row.appendChild(button(label, flip, { class: "label" }));
    draw();
    return row;
  }

  /**
   * Unless its label has been clicked, a field is folded if it is a deep record with nothing marked in it.
   * @param {Field} field
   * @param {string} path the labels that lead to it, each after a line feed
   */
  #isFolded(field, path) {
    const isDeep = path.split("\n").length > this.#levels && field[1].some(isMatrix);
    return this.#folds.get(path) ?? (isDeep && !this.#marks.has(field) && !this.#markInside(field[1]));
  }

  /**
   * The first mark in a value, which its field wears while the value is folded away.
   * @param {Part[]} parts
   * @returns {string}
   */
  #markInside(parts) {
    if (parts.includes(true)) return "clashes";
    for (const field of fieldsOf(parts)) {
      const mark = this.#marks.get(field) ?? this.#markInside(field[1]);
      if (mark) return mark;
    }
    return "";
  }

  /**
   * The value with its folds, as it is on the screen.
   * @param {Part[]} parts
   * @param {string} path
   * @returns {Part[]}
   */
  #shown(parts, path) {
    return parts.map((part, at) => {
      if (!isMatrix(part)) return part;
      const fields = part.fields.map((field) => {
        const [label, value] = field;
        const below = `${parts.length > 2 ? `${path}\t${at}` : path}\n${label}`;
        const isFolded = canFold(value) && this.#isFolded(field, below);
        return /** @type {Field} */ ([label, isFolded ? stub(value) : this.#shown(value, below)]);
      });
      return { sort: part.sort, fields };
    });
  }
}

/**
 * Lights up every tag like the one at `target`, and the nodes that hold it. Tags are alike within
 * one element that has `data-tags`, and across those in which its value is the same word.
 * @param {EventTarget | null} target
 */
function lightUp(target) {
  for (const element of document.querySelectorAll(".lit")) element.classList.remove("lit");
  const tag = target instanceof Element ? target.closest("[data-tag]") : null;
  const scope = tag?.closest("[data-tags]");
  if (!tag || !scope) return;
  const [number, name] = [tag.getAttribute("data-tag"), scope.getAttribute("data-tags")];
  for (const area of name ? document.querySelectorAll(`[data-tags="${name}"]`) : [scope]) {
    const alike = area.querySelectorAll(`[data-tag="${number}"], [data-holds~="${number}"]`);
    for (const element of alike) element.classList.add("lit");
  }
}

document.addEventListener("pointerover", (event) => lightUp(event.target));
document.addEventListener("focusin", (event) => lightUp(event.target));
