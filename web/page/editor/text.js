// The text of a file as a list of lines, with the history of its edits.
//
// Every change is one replacement of a range by a string, so its cost does not depend on the length of the file,
// and it is undone by the opposite replacement.

/** @typedef {{line: number, column: number}} Position Both count from zero, the column in units of UTF-16. */
/** @typedef {{anchor: Position, head: Position}} Selection The head is the end with the caret. */
/** @typedef {{from: Position, removed: string, inserted: string}} Change */
/** @typedef {{changes: Change[], run?: string, selection?: Selection}} Step What one undo takes back. */

/** @type {(a: Position, b: Position) => number} */
export const compare = (a, b) => a.line - b.line || a.column - b.column;

/**
 * The start and the end of a selection.
 * @param {Selection} selection
 */
export const ends = ({ anchor, head }) => (compare(anchor, head) <= 0 ? [anchor, head] : [head, anchor]);

/** @type {(position: Position) => Selection} */
export const caretAt = (position) => ({ anchor: position, head: position });

/**
 * Where a string ends if it is written at `from`.
 * @param {Position} from
 * @param {string} text
 * @returns {Position}
 */
export function after({ line, column }, text) {
  const lastBreak = text.lastIndexOf("\n");
  if (lastBreak < 0) return { line, column: column + text.length };
  return { line: line + text.split("\n").length - 1, column: text.length - lastBreak - 1 };
}

/**
 * How much two strings share at their starts, and then at their ends.
 * @param {string} a
 * @param {string} b
 * @param {number} [mostAtStart]
 */
export function sharedEnds(a, b, mostAtStart = Infinity) {
  const shortest = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < Math.min(shortest, mostAtStart) && a.charCodeAt(head) === b.charCodeAt(head)) head++;
  while (head + tail < shortest && a.charCodeAt(a.length - 1 - tail) === b.charCodeAt(b.length - 1 - tail))
    tail++;
  return [head, tail];
}

/**
 * Like `splice`, but for any number of new items.
 * @template T
 * @param {T[]} list
 * @param {number} start
 * @param {number} count
 * @param {T[]} items
 */
export function replaceItems(list, start, count, items) {
  if (items.length < 1000) return void list.splice(start, count, ...items);
  const rest = list.splice(start).slice(count);
  for (const item of items.concat(rest)) list.push(item);
}

/** Sends `change` after each replacement, with `{from, to, inserted}` as its detail. */
export class TextBuffer extends EventTarget {
  lines = [""];
  /** @type {string | null} The lines joined, once someone has asked for that. */
  #whole = "";
  /** @type {Step[]} */
  #done = [];
  /** @type {Step[]} */
  #undone = [];

  toString() {
    return (this.#whole ??= this.lines.join("\n"));
  }

  /** @returns {Position} */
  get end() {
    return this.clamp({ line: Infinity, column: Infinity });
  }

  /**
   * The nearest position that the text has.
   * @param {Position} position
   */
  clamp(position) {
    const line = Math.max(0, Math.min(position.line, this.lines.length - 1));
    return { line, column: Math.min(position.column, this.lines[line].length) };
  }

  /**
   * @param {Position} from
   * @param {Position} to
   */
  slice(from, to) {
    const lines = this.lines.slice(from.line, to.line + 1);
    lines[lines.length - 1] = lines[lines.length - 1].slice(0, to.column);
    lines[0] = lines[0].slice(from.column);
    return lines.join("\n");
  }

  /**
   * @param {Position} from
   * @param {Position} to
   * @param {string} inserted
   * @param {Omit<Step, "changes">} [step] `run` names the kind of typing, such as `insertText`. Neighbouring
   *   edits of one run are undone together, a word at a time. `selection` is what an undo selects.
   */
  replace(from, to, inserted, step = {}) {
    const change = { from, removed: this.slice(from, to), inserted };
    if (change.removed === inserted) return;
    const last = this.#done.at(-1);
    if (step.run && last?.run === step.run && continues(last.changes[last.changes.length - 1], change))
      last.changes.push(change);
    else this.#done.push({ ...step, changes: [change] });
    this.#undone = [];
    this.#apply(from, to, inserted);
  }

  /**
   * Becomes another text, as one edit of the part that differs.
   * @param {string} text
   */
  replaceAll(text) {
    const [old, start] = [this.toString(), { line: 0, column: 0 }];
    const [head, tail] = sharedEnds(old, text);
    const from = after(start, old.slice(0, head));
    this.replace(from, after(from, old.slice(head, old.length - tail)), text.slice(head, text.length - tail));
  }

  forgetHistory() {
    [this.#done, this.#undone] = [[], []];
  }

  /** @returns {Selection | undefined} what to select, unless there was nothing to undo */
  undo() {
    const step = this.#done.pop();
    if (!step) return undefined;
    this.#undone.push(step);
    this.#endRun();
    for (const { from, removed, inserted } of step.changes.toReversed())
      this.#apply(from, after(from, inserted), removed);
    return step.selection ?? caretAt(step.changes[0].from);
  }

  /** @returns {Selection | undefined} what to select, unless there was nothing to redo */
  redo() {
    const step = this.#undone.pop();
    if (!step) return undefined;
    this.#done.push(step);
    this.#endRun();
    for (const { from, removed, inserted } of step.changes) this.#apply(from, after(from, removed), inserted);
    const { from, inserted } = step.changes[step.changes.length - 1];
    return caretAt(after(from, inserted));
  }

  #endRun() {
    delete this.#done.at(-1)?.run;
  }

  /**
   * @param {Position} from
   * @param {Position} to
   * @param {string} inserted
   */
  #apply(from, to, inserted) {
    const text =
      this.lines[from.line].slice(0, from.column) + inserted + this.lines[to.line].slice(to.column);
    replaceItems(this.lines, from.line, to.line - from.line + 1, text.split("\n"));
    this.#whole = null;
    this.dispatchEvent(new CustomEvent("change", { detail: { from, to, inserted } }));
  }
}

/**
 * Whether a change touches the one before it, and does not begin a new word.
 * @param {Change} earlier
 * @param {Change} later
 */
function continues(earlier, later) {
  const caret = after(earlier.from, earlier.inserted);
  const touches = compare(later.from, caret) <= 0 && compare(caret, after(later.from, later.removed)) <= 0;
  return touches && !(/\s$/.test(earlier.inserted) && /^\S/.test(later.inserted));
}
