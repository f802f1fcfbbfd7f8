// The part of a file that is on the screen.
//
// A blank sheet as tall as the whole file gives the scroll bar its length. On it lies an *excerpt*: the lines in
// view and a margin around them, with their numbers and colours. Scrolling near the edge of the excerpt moves it.

import { fill, h } from "../dom.js";

/** In pixels, as in editor.css. */
const LINE_HEIGHT = 20;
const PADDING = 8;
/** How many lines above and below the view are drawn. */
const MARGIN = 40;
/** Browsers limit the height of an element. A taller file scrolls faster than its sheet. */
const TALLEST = 8_000_000;

/** @typedef {import("./text.js").Position} Position */

export class Viewport {
  #buffer;
  #colours;
  /** The excerpt is the lines from `first` up to `last`. */
  first = 0;
  last = 0;
  /** The line that was jumped to. */
  highlighted = -1;
  /** Measures of the element, kept here since asking for them makes the browser lay the page out. */
  #scrollTop = 0;
  #height = 0;
  /** @type {Map<Element, string>} What each drawn line looks like. */
  #looks = new Map();
  #numbering = "";
  #numbers = h("div", { class: "numbers", "aria-hidden": "true" });
  #lines = h("div");
  #excerpt;
  #sheet;

  /**
   * @param {import("./text.js").TextBuffer} buffer
   * @param {import("./colours.js").Colours} colours
   * @param {HTMLElement} cover what lies over the lines of the excerpt
   * @param {() => unknown} onmove called when the view has scrolled or changed its size
   */
  constructor(buffer, colours, cover, onmove) {
    this.#buffer = buffer;
    this.#colours = colours;
    const lines = h("div", { class: "lines", inert: true }, this.#lines);
    this.#excerpt = h("div", { class: "excerpt" }, this.#numbers, h("div", { class: "page" }, lines, cover));
    this.#sheet = h("div", { class: "sheet" }, this.#excerpt);
    const measure = () => {
      if (!this.element.clientHeight) return;
      [this.#scrollTop, this.#height] = [this.element.scrollTop, this.element.clientHeight];
      onmove();
    };
    this.element = h("div", { class: "viewport", onscroll: measure }, this.#sheet);
    new ResizeObserver(() => {
      // A browser may forget how far an element was scrolled while it is hidden.
      if (!this.element.scrollTop) this.element.scrollTop = this.#scrollTop;
      measure();
    }).observe(this.element);
  }

  get linesInView() {
    return Math.max(Math.floor(this.#height / LINE_HEIGHT), 1);
  }

  get #fileHeight() {
    return this.#buffer.lines.length * LINE_HEIGHT + 2 * PADDING;
  }

  /** How many pixels of the file go by for each pixel that is scrolled. */
  get #speed() {
    return Math.max(1, (this.#fileHeight - this.#height) / (TALLEST - this.#height));
  }

  /** How many pixels of the file lie above the view. */
  get #top() {
    return Math.max(0, Math.min(this.#scrollTop * this.#speed, this.#fileHeight - this.#height));
  }

  /** Moves the excerpt if the view has come near its edge, or if it has grown long. */
  chooseExcerpt() {
    const count = this.#buffer.lines.length;
    const top = Math.floor(this.#top / LINE_HEIGHT);
    /** @param {number} margin */
    const around = (margin) => [Math.max(top - margin, 0), Math.min(top + this.linesInView + margin, count)];
    const [[first, last], [earliest, latest]] = [around(MARGIN / 4), around(2 * MARGIN)];
    const isGood = earliest <= this.first && this.first <= first && last <= this.last && this.last <= latest;
    if (!isGood) [this.first, this.last] = around(MARGIN);
  }

  /** Draws the excerpt. A line that looks as it did keeps its element. */
  draw() {
    const [count, first] = [this.#buffer.lines.length, this.first];
    const length = Math.min(this.last, count) - first;
    const rows = Array.from({ length }, (_, at) => this.#colours.row(first + at));
    /** @type {Map<string, [Element, string][]>} */
    const spare = Map.groupBy(this.#looks, ([, look]) => look);
    this.#looks = new Map(rows.map(({ look, draw }) => [spare.get(look)?.shift()?.[0] ?? draw(), look]));
    for (const [element] of [...spare.values()].flat()) element.remove();
    let next = this.#lines.firstElementChild;
    for (const [at, element] of [...this.#looks.keys()].entries()) {
      if (element === next) next = element.nextElementSibling;
      else this.#lines.insertBefore(element, next);
      element.classList.toggle("shown", first + at === this.highlighted);
    }

    const numbering = `${first} ${rows.map((row) => row.severity)}`;
    if (numbering !== this.#numbering) {
      this.#numbering = numbering;
      fill(
        this.#numbers,
        rows.map((row, at) => h("div", { class: row.severity }, `${first + at + 1}`)),
      );
    }
    this.#numbers.style.width = `${Math.max(`${count}`.length, 2)}ch`;
    this.#sheet.style.height = `${Math.min(this.#fileHeight, TALLEST)}px`;
    this.#excerpt.style.top = `${first * LINE_HEIGHT - (this.#speed > 1 ? this.#top - this.#scrollTop : 0)}px`;
  }

  /** @param {number} lines */
  scrollBy(lines) {
    this.#scrollTo(this.#top + lines * LINE_HEIGHT);
  }

  /**
   * Scrolls up or down until a line is in view. A line that is far away is put near the middle.
   * @param {number} line
   */
  scrollToLine(line) {
    const above = this.#top - line * LINE_HEIGHT;
    const below = (line + 1) * LINE_HEIGHT + 2 * PADDING - this.#top - this.#height;
    if (Math.max(above, below) > 3 * LINE_HEIGHT) this.#scrollTo(line * LINE_HEIGHT - this.#height / 3);
    else if (above > 0) this.#scrollTo(this.#top - above);
    else if (below > 0) this.#scrollTo(this.#top + below);
  }

  /**
   * Scrolls sideways until a position is in view. Its line must have been drawn.
   * @param {Position} position
   */
  scrollToColumn({ line, column }) {
    const element = this.#lines.children[line - this.first];
    if (!element) return;
    const [texts, range] = [document.createTreeWalker(element, NodeFilter.SHOW_TEXT), new Range()];
    range.setStart(element, 0);
    for (let rest = column; rest > 0 && texts.nextNode();) {
      const { length } = /** @type {Text} */ (texts.currentNode);
      range.setEnd(texts.currentNode, Math.min(rest, length));
      rest -= length;
    }
    const [x, room] = [
      range.getBoundingClientRect().width,
      this.element.clientWidth - this.#numbers.offsetWidth,
    ];
    const { scrollLeft } = this.element;
    if (x < scrollLeft || x > scrollLeft + room - 24)
      this.element.scrollLeft = x < room - 24 ? 0 : x - room / 2;
  }

  /** Takes note of the element's size, for when it has just been shown. */
  measureNow() {
    this.#height = this.element.clientHeight || this.#height;
  }

  /** @param {number} top */
  #scrollTo(top) {
    this.#sheet.style.height = `${Math.min(this.#fileHeight, TALLEST)}px`;
    this.element.scrollTop = top / this.#speed;
    this.#scrollTop = this.element.scrollTop;
  }
}
