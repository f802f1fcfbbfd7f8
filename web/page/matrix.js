// Shows a value with its records as attribute-value matrices. A field can be folded away, and pointing at a tag
// lights up everything that shares its value.

import { request } from "./api.js";
import { button, fill, h } from "./dom.js";
import { exportMenu } from "./export.js";
import { isMatrix } from "./paths.js";

/** A value that is text alone can be folded from this length on. */
const LONG = 24;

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

  /**
   * @param {Part[]} parts
   * @param {object} [options]
   * @param {Set<string>} [options.folds] the paths that start folded. It is told of every fold, for later views
   * @param {Map<unknown, string>} [options.marks] a class for some fields, or for `parts` itself
   */
  constructor(parts, { folds = new Set(), marks = new Map() } = {}) {
    this.#parts = parts;
    this.#folds = new Set(folds);
    this.#laterFolds = folds;
    this.#marks = marks;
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
        ? this.#record(part, parts.length > 2 ? `${path}\n${at}` : path)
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
      const isFolded = this.#folds.has(path);
      opener.ariaExpanded = `${!isFolded}`;
      row.className = `field ${this.#marks.get(field) ?? (isFolded ? this.#markInside(parts) : "")}`;
      row.children[1]?.remove();
      row.append(this.#value(isFolded ? stub(parts) : parts, path));
    };
    const flip = () => {
      const isFolded = this.#folds.has(path);
      for (const folds of [this.#folds, this.#laterFolds]) folds[isFolded ? "delete" : "add"](path);
      draw();
    };
    const opener = row.appendChild(button(label, flip, { class: "label" }));
    draw();
    return row;
  }

  /**
   * The first mark in a value, which its field wears while the value is folded away.
   * @param {Part[]} parts
   * @returns {string}
   */
  #markInside(parts) {
    for (const field of parts.filter(isMatrix).flatMap((record) => record.fields)) {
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
      const fields = part.fields.map(([label, value]) => {
        const below = `${parts.length > 2 ? `${path}\n${at}` : path}\n${label}`;
        return /** @type {Field} */ ([
          label,
          canFold(value) && this.#folds.has(below) ? stub(value) : this.#shown(value, below),
        ]);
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
