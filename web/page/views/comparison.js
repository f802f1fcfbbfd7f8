// Where two parses of one sentence differ: in their constituents, in their values, or in what they share.

import { isMatrix, recordOf, tagsOf } from "../paths.js";

/** @typedef {Field | Part[]} Holder What a value stands in: a field, or the whole matrix of a node. */

/**
 * @typedef {object} Counterpart
 * @property {number} index the same constituent in the other parse
 * @property {boolean} differs whether it is built from other daughters, by another rule, or has other features
 * @property {Set<Holder>} fields the innermost fields, of either parse, in which the two differ
 */

/**
 * A key for each node: its category, its words, and how many such nodes stand above it.
 * @param {TreeNode[]} nodes
 */
function keysOf(nodes) {
  const counts = new Map();
  return nodes.map(({ isWord, label, span }) => {
    const key = `${isWord} ${span} ${label}`;
    counts.set(key, (counts.get(key) ?? 0) + 1);
    return `${counts.get(key)} ${key}`;
  });
}

/**
 * For each of our nodes, its counterpart among theirs, if it has one.
 * @param {TreeNode[]} ours
 * @param {TreeNode[]} theirs
 * @returns {(Counterpart | undefined)[]}
 */
export function counterparts(ours, theirs) {
  const [ourKeys, theirKeys] = [keysOf(ours), keysOf(theirs)];
  const places = new Map(theirKeys.map((key, index) => [key, index]));
  /** @type {(node: TreeNode, keys: string[]) => string} */
  const origin = (node, keys) => JSON.stringify([node.rule, node.children.map((child) => keys[child])]);
  const sharing = new Sharing();
  const pairs = ours.map((node, at) => {
    const index = places.get(ourKeys[at]);
    if (index === undefined) return undefined;
    return { index, fields: differences(node.matrix ?? [], theirs[index].matrix ?? [], sharing) };
  });
  sharing.markDifferences();
  return pairs.map(
    (pair, at) =>
      pair && {
        ...pair,
        differs: pair.fields.size > 0 || origin(ours[at], ourKeys) !== origin(theirs[pair.index], theirKeys),
      },
  );
}

/** Two parses share alike if the places that have one tag in the first have one tag in the second, and conversely. */
class Sharing {
  /** @type {{tags: unknown[], mark: () => void}[]} */
  #places = [];

  /**
   * @param {(number | undefined)[]} tags that of one place in each parse, if it has one
   * @param {() => void} mark
   */
  note(tags, mark) {
    if (tags.some((tag) => tag !== undefined))
      this.#places.push({ tags: tags.map((tag) => tag ?? Symbol()), mark });
  }

  markDifferences() {
    for (const side of [0, 1]) {
      for (const places of Map.groupBy(this.#places, ({ tags }) => tags[side]).values()) {
        if (places.some(({ tags }) => tags[1 - side] !== places[0].tags[1 - side]))
          places.forEach(({ mark }) => mark());
      }
    }
  }
}

/**
 * A value without its tags and the content of its records, and those in order.
 * @param {Part[]} parts
 */
function outline(parts) {
  const text = parts.map((part) => (isMatrix(part) ? "[]" : typeof part === "string" ? part : "")).join("");
  return { text, tags: parts.filter((part) => typeof part === "number"), records: parts.filter(isMatrix) };
}

/**
 * The innermost fields, of either matrix, in which two differ. Their tags are left to `sharing`.
 * @param {Part[]} left
 * @param {Part[]} right
 * @param {Sharing} sharing
 */
function differences(left, right, sharing) {
  const [leftTags, rightTags, found] = [tagsOf(left), tagsOf(right), /** @type {Set<Holder>} */ (new Set())];
  /** @type {Map<Matrix, Set<Matrix>>} */
  const compared = new Map();
  /** @type {[Part[], Part[], Holder[]][]} */
  const pending = [[left, right, [left, right]]];
  /** @type {(a: Matrix, b: Matrix, mark: () => void) => void} */
  const compareRecords = (a, b, mark) => {
    if (a.sort !== b.sort) mark();
    if (compared.get(a)?.has(b)) return;
    compared.set(a, (compared.get(a) ?? new Set()).add(b));
    const others = new Map(b.fields.map((field) => [field[0], field]));
    for (const field of a.fields) {
      const other = others.get(field[0]);
      if (other) pending.push([field[1], other[1], [field, other]]);
      else found.add(field);
      others.delete(field[0]);
    }
    others.forEach((field) => found.add(field));
  };
  for (const [ours, theirs, holders] of pending) {
    const mark = () => holders.forEach((holder) => found.add(holder));
    const [a, b] = [recordOf(ours, leftTags), recordOf(theirs, rightTags)];
    const [x, y] = [outline(ours), outline(theirs)];
    if (a && b) compareRecords(a, b, mark);
    else if (x.text === y.text)
      x.records.forEach((record, at) => y.records[at] && compareRecords(record, y.records[at], mark));
    else mark();
    for (let at = 0; at < Math.max(x.tags.length, y.tags.length); at++)
      sharing.note([x.tags[at], y.tags[at]], mark);
  }
  return found;
}
