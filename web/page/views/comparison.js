// Where two parses of one sentence differ.

import { differences } from "../paths.js";

/**
 * @typedef {object} Counterpart
 * @property {number} index the same constituent in the other parse
 * @property {boolean} differs whether it is built from other daughters, by another rule, or has other features
 * @property {ReturnType<typeof differences>} fields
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
  return ours.map((node, at) => {
    const index = places.get(ourKeys[at]);
    if (index === undefined) return undefined;
    const fields = differences(node.matrix ?? [], theirs[index].matrix ?? []);
    return {
      index,
      fields,
      differs: fields.size > 0 || origin(node, ourKeys) !== origin(theirs[index], theirKeys),
    };
  });
}
