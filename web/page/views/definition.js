// One type of a typed grammar: how it is written in the files, and all that holds of it with what it inherits.

import { h, placeLink } from "../dom.js";
import { MatrixView } from "../matrix.js";

/** What is folded stays so from type to type. */
const folds = /** @type {import("../matrix.js").Folds} */ (new Map());

/**
 * @param {Workbench} workbench
 * @param {Replies["definition"]} definition
 */
export function definitionCard(workbench, { written, matrix }) {
  const view = new MatrixView(matrix, { folds });
  return h(
    "article",
    { class: "card definition", "data-tags": "" },
    written.flatMap(({ place, text }) => [
      h("p", {}, h("span", { class: "eyebrow" }, "As written"), " ", placeLink(workbench, place)),
      h("pre", { tabindex: 0 }, text),
    ]),
    h(
      "div",
      { class: "actions" },
      h("span", { class: "eyebrow rule" }, "With all it inherits"),
      view.exporter("type"),
    ),
    view.element,
  );
}
