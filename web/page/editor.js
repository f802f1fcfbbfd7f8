// A text area whose own letters are invisible, over a coloured copy of the lines that are in view.
// The browser does the editing, undoing and composing, and a long file costs no more to colour.

import { request } from "./api.js";
import { baseName, fill, h, withCode } from "./dom.js";

/** In pixels, as in editor.css. */
const LINE_HEIGHT = 20;
/** Columns past this are not coloured. */
const WIDEST = 5000;

/** @typedef {Place & Pick<Problem, "severity" | "message">} Mark */

export class Editor {
  #file;
  #text = "";
  /** One letter for the colour of each unit of the text. */
  #paint = "";
  /** Where each line starts. */
  #starts = [0];
  /** @type {Mark[]} */
  #marks = [];
  /** The line that was jumped to. */
  #shown = 0;
  #timer = 0;
  #numbers = h("div");
  #lines = h("div");
  /** @type {HTMLTextAreaElement} */
  #area = h("textarea", {
    wrap: "off",
    spellcheck: "false",
    autocapitalize: "off",
    autocomplete: "off",
    oninput: () => this.#file.edit(this.#area.value),
    onscroll: () => this.#draw(),
    onkeydown: (event) => this.#keepIndent(event),
  });
  element = h(
    "div",
    { class: "editor" },
    h("div", { class: "numbers", inert: true }, this.#numbers),
    h("div", { class: "sheet" }, h("div", { class: "lines", inert: true }, this.#lines), this.#area),
  );

  /** @param {import("./file.js").OpenFile} file */
  constructor(file) {
    this.#file = file;
    this.#area.ariaLabel = `Text of ${baseName(file.name)}`;
    file.addEventListener("text", () => this.#update());
    new ResizeObserver(() => this.#draw()).observe(this.element);
    this.#update();
  }

  /** @param {Problem[]} problems */
  setProblems(problems) {
    const marks = problems.flatMap(({ severity, message, places }) =>
      places.slice(0, 1).map((place) => ({ ...place, severity, message })),
    );
    this.#marks = marks.filter((mark) => mark.file === this.#file.name);
    this.#draw();
  }

  /** @param {Place} place */
  reveal({ line, from = 0 }) {
    const [area, at] = [this.#area, (this.#starts[line - 1] ?? this.#text.length) + from];
    area.setSelectionRange(at, at);
    area.focus({ preventScroll: true });
    const top = (line - 1) * LINE_HEIGHT;
    const isInView = top >= area.scrollTop && top + 3 * LINE_HEIGHT < area.scrollTop + area.clientHeight;
    const left = from * 0.4 * LINE_HEIGHT;
    area.scrollTo(
      left < area.clientWidth * 0.8 ? 0 : left - area.clientWidth / 2,
      isInView ? area.scrollTop : top - area.clientHeight / 3,
    );
    this.#shown = line;
    this.#draw();
  }

  /** Takes the file's text. Colours and marks move with the edit until the server has seen it. */
  #update() {
    const [old, text, area] = [this.#text, this.#file.text, this.#area];
    const shortest = Math.min(old.length, text.length);
    let [head, tail] = [0, 0];
    while (head < shortest && old.charCodeAt(head) === text.charCodeAt(head)) head++;
    while (
      head + tail < shortest &&
      old.charCodeAt(old.length - 1 - tail) === text.charCodeAt(text.length - 1 - tail)
    )
      tail++;
    const added = text.length - head - tail;
    const colour = (added === 1 && this.#paint[head - 1]) || "_";
    this.#paint = this.#paint.slice(0, head) + colour.repeat(added) + this.#paint.slice(old.length - tail);

    const starts = [0];
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
    for (const mark of this.#marks) {
      if (this.#starts[mark.line - 1] >= old.length - tail) mark.line += starts.length - this.#starts.length;
    }
    [this.#text, this.#starts, this.#shown] = [text, starts, 0];

    if (area.value !== text) {
      const { scrollLeft, scrollTop, selectionStart } = area;
      area.value = text;
      area.setSelectionRange(selectionStart, selectionStart);
      area.scrollTo(scrollLeft, scrollTop);
    }
    this.#draw();
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.#repaint(), old ? Math.min(40 + text.length / 4000, 400) : 0);
  }

  async #repaint() {
    const text = this.#text;
    const reply = await request("paint", { name: this.#file.name, text }).catch(() => null);
    if (reply && text === this.#text) this.#paint = reply.paint;
    this.#draw();
  }

  #draw() {
    const { scrollLeft, scrollTop, clientHeight } = this.#area;
    const first = Math.max(Math.floor(scrollTop / LINE_HEIGHT) - 1, 0);
    const length = Math.min(Math.ceil(clientHeight / LINE_HEIGHT) + 2, this.#starts.length - first);
    const lines = Array.from({ length }, (_, offset) => {
      const line = first + offset + 1;
      return { line, marks: this.#marks.filter((mark) => mark.line === line) };
    });
    fill(
      this.#numbers,
      lines.map(({ line, marks }) => h("div", { class: marks[0]?.severity }, `${line}`)),
    );
    fill(
      this.#lines,
      lines.map(({ line, marks }) => this.#line(line, marks)),
    );
    const top = `${first * LINE_HEIGHT - scrollTop}px`;
    this.#numbers.style.translate = `0 ${top}`;
    this.#lines.style.translate = `0 ${top}`;
    this.#lines.style.marginLeft = `${-scrollLeft}px`;
    this.#numbers.style.width = `${Math.max(`${this.#starts.length}`.length, 2)}ch`;
  }

  /**
   * @param {number} line
   * @param {Mark[]} marks
   */
  #line(line, marks) {
    const [start, end] = [this.#starts[line - 1], (this.#starts[line] ?? this.#text.length + 1) - 1];
    const text = this.#text.slice(start, end) + (marks.length ? " " : "");
    /** @param {number} column */
    const style = (column) => {
      const mark = marks.find(({ from = 0, to = 0 }) => from <= column && column < Math.max(to, from + 1));
      return (this.#paint[start + column] ?? "_") + (mark ? ` ${mark.severity}` : "");
    };
    const element = h("div", { class: line === this.#shown && "shown" });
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

  /** @param {KeyboardEvent} event */
  #keepIndent(event) {
    if (event.key !== "Enter" || event.isComposing) return;
    const before = this.#text.slice(0, this.#area.selectionStart);
    const indent = /^[ \t]+/.exec(before.slice(before.lastIndexOf("\n") + 1));
    // No other way of inserting text can be undone.
    if (indent && document.execCommand("insertText", false, `\n${indent[0]}`)) event.preventDefault();
  }
}
