// One constituent in the side panel: its category and words, a link to its rule, and its matrix.

import { messageOf } from "../api.js";
import { button, h, placeLink, toast } from "../dom.js";
import { MatrixView } from "../matrix.js";

/** What is folded stays so from node to node, and from sentence to sentence. */
const folds = /** @type {import("../matrix.js").Folds} */ (new Map());

/**
 * @param {string[]} words
 * @param {Span} span
 */
export const wordsOf = (words, span) => words.slice(...span).join(" ");

/**
 * @param {Workbench} workbench
 * @param {Constituent} constituent
 * @param {object} options
 * @param {string[]} options.words the sentence
 * @param {() => Promise<string>} options.text the features as they would be typed
 * @param {string} [options.heading] what stands above it
 * @param {string} [options.tags] the name under which it shares tags with a tree
 * @param {Map<unknown, string>} [options.marks]
 */
export function card(workbench, { label, span, rule, matrix }, { words, text, heading, tags = "", marks }) {
  const view = matrix && new MatrixView(matrix, { folds, marks });
  const covered = wordsOf(words, span);
  const pick = () =>
    text().then(
      (text) => workbench.pick(`${label} “${covered}”`, text),
      (error) => toast(messageOf(error)),
    );
  return h(
    "article",
    { class: "card", "data-tags": tags },
    heading && h("p", { class: "eyebrow" }, heading),
    h("h2", {}, label, " ", h("span", { class: "covered" }, covered || "no words")),
    h(
      "div",
      { class: "actions" },
      rule && h("span", { class: "rule" }, "Rule ", placeLink(workbench, rule)),
      view && button("Pick", pick, { class: "small", title: "Pick two constituents to unify them" }),
      view?.exporter("matrix"),
    ),
    view
      ? view.element
      : workbench.session.loaded?.grammar?.hasFeatures && h("p", { class: "muted" }, "No features."),
  );
}
