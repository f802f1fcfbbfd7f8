// Puts into sentences the server's explanation of why there is no parse: unknown words, the rules that nearly
// applied, and small changes with which the sentence would parse.

import { button, h, placeLink } from "../dom.js";
import { wordsOf } from "./card.js";

/** Past these, unknown words are only marked in the chart. */
const MOST_UNKNOWN = 8;

/** @param {string} rule */
const withArrow = (rule) => rule.replace(/ --?> /, " → ");

/**
 * @param {Workbench} workbench
 * @param {string[]} words
 * @param {NonNullable<Parsed["why"]>} why
 */
export function explanation(workbench, words, why) {
  if ("error" in why) return [h("p", { class: "reason" }, `No explanation was found: ${why.error}.`)];
  if (why.unknown.length)
    return why.unknown
      .slice(0, MOST_UNKNOWN)
      .flatMap((word) => [unknownWord(workbench, words, word), ...respellings(why.repairs, word.position)]);
  const reasons = why.misses.map((miss) => nearMiss(workbench, words, miss));
  const repairs = why.repairs.map((change) => h("p", {}, "It parses ", repair(workbench, words, change)));
  if (!reasons.length) {
    const verdict = h("p", {}, "The rules do not make these words into ", h("b", {}, why.start), ".");
    return [h("div", { class: "reason" }, verdict, repairs)];
  }
  return repairs.length ? [...reasons, h("div", { class: "reason" }, repairs)] : reasons;
}

/**
 * How a typed grammar makes the words that an unknown one is near to.
 * @param {Repair[]} repairs
 * @param {number} position
 */
function respellings(repairs, position) {
  return repairs.flatMap((change) =>
    "respell" in change && change.respell === position
      ? [h("p", { class: "reason" }, h("q", {}, change.spelling), ` is ${change.analysis}.`)]
      : [],
  );
}

/**
 * @param {Workbench} workbench
 * @param {string[]} words
 * @param {Repair} change
 */
function repair(workbench, words, change) {
  const quote = (/** @type {number} */ position) => h("q", {}, words[position]);
  const attempt = (/** @type {string[]} */ mended) =>
    button("Try it", () => workbench.parse(mended.join(" ")), { class: "link place" });
  if ("remove" in change)
    return ["without ", quote(change.remove), " ", attempt(words.toSpliced(change.remove, 1))];
  if ("swap" in change) {
    const at = change.swap;
    return [
      "with ",
      quote(at),
      " after ",
      quote(at + 1),
      " ",
      attempt(words.toSpliced(at, 2, words[at + 1], words[at])),
    ];
  }
  if ("order" in change) {
    const mended = change.order.map((position) => words[position]);
    return ["in the order ", h("q", {}, mended.join(" ")), " ", attempt(mended)];
  }
  if ("respell" in change) return ["with ", h("q", {}, change.spelling)];
  const [start, end] = change.span;
  const spot =
    end > start
      ? [" in the place of ", quote(start)]
      : start
        ? [" after ", quote(start - 1)]
        : [" at the beginning"];
  return [
    "with ",
    h("b", {}, change.supply),
    ...spot,
    `, by ${withArrow(change.rule)} `,
    placeLink(workbench, change.place),
  ];
}

/**
 * @param {Workbench} workbench
 * @param {string[]} words
 * @param {UnknownWord} unknown
 */
function unknownWord(workbench, words, { position, nearest, needsIgnoreCase, needsTokenize }) {
  const { tokenize, ignoreCase } = workbench.session.reading;
  const cure = [needsTokenize && "split off punctuation", needsIgnoreCase && "ignore capitals"]
    .filter(Boolean)
    .join(" and ");
  const apply = () =>
    workbench.session.read({
      tokenize: tokenize || needsTokenize,
      ignoreCase: ignoreCase || needsIgnoreCase,
    });
  const replacement = (/** @type {string} */ word) =>
    button(word, () => workbench.parse(words.with(position, word).join(" ")), { class: "chip" });
  return h(
    "p",
    { class: "reason unknown" },
    h("span", {}, "The grammar has no word ", h("q", {}, words[position]), "."),
    cure
      ? button(cure, apply, { class: "small cure" })
      : nearest.length > 0 && [h("span", { class: "muted" }, "Did you mean"), ...nearest.map(replacement)],
  );
}

/**
 * @param {Workbench} workbench
 * @param {string[]} words
 * @param {Miss} miss
 */
function nearMiss(workbench, words, { rule, place, span, pathText, values }) {
  /** @type {(witness: Witness, at: number) => HTMLElement} */
  const witness = ({ value, source, place }, at) =>
    h(
      "li",
      {},
      h("span", { class: "lead" }, at ? "but" : [pathText ? h("code", {}, pathText) : "a daughter", " is"]),
      h("code", { class: "clashing" }, value),
      h(
        "span",
        {},
        "from ",
        withArrow(source).replace(/^"(.*)"$/s, "“$1”"),
        " ",
        placeLink(workbench, place),
      ),
    );
  return h(
    "div",
    { class: "reason" },
    h(
      "p",
      {},
      h("b", {}, withArrow(rule)),
      " fails on ",
      h("q", {}, wordsOf(words, span)),
      " ",
      placeLink(workbench, place),
    ),
    h("ul", {}, values.map(witness)),
  );
}
