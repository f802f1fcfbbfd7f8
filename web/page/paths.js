// Walks in a value as the server has laid it out. A part that is shared is spelled out once, after a tag such as
// [1], and is only that tag everywhere else.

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
export function recordOf(parts, tags) {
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
