// The colours and the marks of a file's lines, and the element that shows one line with them.
//
// The server's readers say what each token is. Until the server has seen an edit, colours and marks move along
// with the text around it.

import { request } from "../api.js";
import { h, withCode } from "../dom.js";
import { replaceItems } from "./text.js";

/** Milliseconds without a change, after which the server is asked for the colours. */
const PAUSE = 40;
/** Columns past this are not coloured. */
const WIDEST = 5000;
/** The letter of text without a colour. The others are listed in src/serve/colours.rs. */
const PLAIN = "_";

/** @typedef {import("./text.js").Position} Position */
/** @typedef {Place & Pick<Problem, "severity" | "message">} Mark */

export class Colours {
  #file;
  #onchange;
  /** @type {string[]} For each line, a letter for the colour of each column. */
  #letters;
  /** @type {Mark[]} */
  #marks = [];
  #timer = 0;
  #asking = new AbortController();

  /**
   * @param {import("../file.js").OpenFile} file
   * @param {() => unknown} onchange
   */
  constructor(file, onchange) {
    this.#file = file;
    this.#onchange = onchange;
    this.#letters = file.buffer.lines.map(() => "");
    this.#askAfter(0);
  }

  /** @param {Problem[]} problems */
  setProblems(problems) {
    this.#marks = problems
      .filter(({ places }) => places[0]?.file === this.#file.name)
      .map(({ severity, message, places }) => ({ ...places[0], severity, message }));
    this.#onchange();
  }

  /** @param {{from: Position, to: Position, inserted: string}} change */
  follow({ from, to, inserted }) {
    const before = this.#letters[from.line].slice(0, from.column).padEnd(from.column, PLAIN);
    const colour = (inserted.length === 1 && before.at(-1)) || PLAIN;
    const added = inserted.split("\n").map((line) => colour.repeat(line.length));
    added[0] = before + added[0];
    added[added.length - 1] += this.#letters[to.line].slice(to.column);
    replaceItems(this.#letters, from.line, to.line - from.line + 1, added);
    const firstMoved = to.column === 0 ? to.line : to.line + 1;
    for (const mark of this.#marks) {
      if (mark.line - 1 >= firstMoved) mark.line += added.length - 1 - (to.line - from.line);
    }
    this.#askAfter(PAUSE + this.#file.extraPause);
  }

  /**
   * A string that is the same for two lines just if they look the same, and a function that draws the line.
   * @param {number} line from zero
   */
  row(line) {
    const [text, letters] = [this.#file.buffer.lines[line], this.#letters[line]];
    const marks = this.#marks.filter((mark) => mark.line === line + 1);
    const look = [text, letters, ...marks.map(({ from, to, message }) => `${from} ${to} ${message}`)].join(
      "\n",
    );
    return { look, severity: marks[0]?.severity, draw: () => drawLine(text, letters, marks) };
  }

  /** @param {number} pause in milliseconds */
  #askAfter(pause) {
    clearTimeout(this.#timer);
    this.#asking.abort();
    const { signal } = (this.#asking = new AbortController());
    this.#timer = window.setTimeout(async () => {
      const { name, role, text } = this.#file;
      const reply = await request("paint", { name, role, text }, signal).catch(() => null);
      if (!reply) return;
      let start = 0;
      this.#letters = this.#file.buffer.lines.map(({ length }) => {
        start += length + 1;
        return reply.paint.slice(start - length - 1, start - 1);
      });
      this.#onchange();
    }, pause);
  }
}

/**
 * @param {string} line
 * @param {string} letters
 * @param {Mark[]} marks
 */
function drawLine(line, letters, marks) {
  // A mark may stand just past the end of the line.
  const text = line + (marks.length ? " " : "");
  /** @param {number} column */
  const style = (column) => {
    const mark = marks.find(({ from = 0, to = 0 }) => from <= column && column < Math.max(to, from + 1));
    return (letters[column] ?? PLAIN) + (mark ? ` ${mark.severity}` : "");
  };
  const element = h("div");
  let column = 0;
  while (column < Math.min(text.length, WIDEST)) {
    const [from, name] = [column, style(column)];
    while (column < text.length && style(column) === name) column++;
    element.append(h("span", { class: name }, text.slice(from, column)));
  }
  element.append(text.slice(column));
  if (marks.length) element.append(h("em", { class: marks[0].severity }, withCode(marks[0].message)));
  return element;
}
