// Walks in a laid-out value, in which a shared part is spelled out once and is a tag elsewhere.

/**
 * @param {Part} part
 * @returns {part is Matrix}
 */
export const isMatrix = (part) => typeof part === "object" && part !== null;

/**
 * The tags in a value, each with its record if it stands for one.
 * @param {Part[]} parts
 * @param {Map<number, Matrix | undefined>} tags
 */
export function tagsOf(parts, tags = new Map()) {
  parts.forEach((part, at) => {
    const next = parts[at + 1];
    if (typeof part === "number") tags.set(part, isMatrix(next) ? next : tags.get(part));
    else if (isMatrix(part)) part.fields.forEach(([, value]) => tagsOf(value, tags));
  });
  return tags;
}

/**
 * The record that a value is, spelled out here or behind its tag.
 * @param {Part[]} parts
 * @param {ReturnType<typeof tagsOf>} tags
 */
function recordOf(parts, tags) {
  const [first, second] = parts;
  if (typeof first === "number")
    return parts.length === 1 || (parts.length === 2 && isMatrix(second)) ? tags.get(first) : undefined;
  return parts.length === 1 && isMatrix(first) ? first : undefined;
}

/**
 * The fields that `labels` lead through, as far as the value has them.
 * @param {Part[]} parts
 * @param {string[]} labels
 */
export function fieldsAlong(parts, labels) {
  const [tags, fields] = [tagsOf(parts), /** @type {Field[]} */ ([])];
  for (const label of labels) {
    const field = recordOf(fields.at(-1)?.[1] ?? parts, tags)?.fields.find(([name]) => name === label);
    if (!field) break;
    fields.push(field);
  }
  return fields;
}

/** @param {Part[]} parts */
const spelling = (parts) => JSON.stringify(parts, (_, part) => (typeof part === "number" ? "?" : part));

/**
 * The innermost fields, of either value, in which the two differ. The numbers of tags do not count.
 * @param {Part[]} left
 * @param {Part[]} right
 * @returns {Set<Field | Part[]>} with the values themselves, if they differ at the top
 */
export function differences(left, right) {
  const [leftTags, rightTags, found] = [tagsOf(left), tagsOf(right), new Set()];
  /** @type {Map<Matrix, Set<Matrix>>} */
  const compared = new Map();
  /** @type {[Part[], Part[], (Field | Part[])[]][]} */
  const pending = [[left, right, [left, right]]];
  for (const [ours, theirs, holders] of pending) {
    const [a, b] = [recordOf(ours, leftTags), recordOf(theirs, rightTags)];
    if (a && b ? a.sort !== b.sort : a || b || spelling(ours) !== spelling(theirs))
      holders.forEach((holder) => found.add(holder));
    if (!a || !b || compared.get(a)?.has(b)) continue;
    compared.set(a, (compared.get(a) ?? new Set()).add(b));
    const others = new Map(b.fields.map((field) => [field[0], field]));
    for (const field of a.fields) {
      const other = others.get(field[0]);
      if (other) pending.push([field[1], other[1], [field, other]]);
      else found.add(field);
      others.delete(field[0]);
    }
    others.forEach((field) => found.add(field));
  }
  return found;
}
