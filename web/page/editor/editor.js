// The editor of one file: a text area whose own letters are invisible, over a coloured copy of its lines.
//
// The browser moves the caret, shapes the text and talks to input methods. The text area holds only the excerpt
// that is on the screen (see viewport.js), so a key costs the same in a file of any length. What reaches beyond
// the excerpt is done here: a long selection, the clipboard, jumps, and undoing.

import { baseName, h, letterOf } from "../dom.js";
import { Colours } from "./colours.js";
import { Finder } from "./find.js";
import { after, caretAt, compare, ends, sharedEnds } from "./text.js";
import { Viewport } from "./viewport.js";

/** @typedef {import("./text.js").Position} Position */
/** @typedef {import("./text.js").Selection} Selection */

const START = { line: 0, column: 0 };
/** Kinds of input that are undone a word or a run at a time. */
const TYPING = /^(insertText|insertCompositionText|deleteContent(Backward|Forward))$/;

export class Editor {
  #buffer;
  /** @type {Viewport} */
  #view;
  #finder;
  /** The selection in the whole file. The text area has as much of it as lies in the excerpt. */
  #selection = caretAt(START);
  /** What the text area held when it last agreed with the file, and the offsets of its selection. */
  #held = { text: "", anchor: 0, head: 0 };
  /** While an input method composes, the text area must be left alone. */
  #isComposing = false;
  /** Whether the text is being changed from here, and not by the disk. */
  #isEditing = false;
  /** @type {{kept: [number, number], range: Position[]} | null} Input over a selection that passes the excerpt. */
  #overwriting = null;
  /** @type {"pressed" | "scrolled" | null} How far a selection with the pointer has come. */
  #drag = null;
  /** @type {HTMLTextAreaElement} */
  #area = h("textarea", {
    wrap: "off",
    spellcheck: "false",
    autocapitalize: "off",
    autocomplete: "off",
    onkeydown: (event) => this.#press(event),
    onbeforeinput: (event) => this.#prepare(event),
    oninput: (event) => this.#takeInput(event),
    onselectionchange: () => this.#readSelection(),
    onpointerdown: () => this.#beginDrag(),
    oncopy: (event) => this.#copy(event),
    oncut: (event) => this.#copy(event) && this.#insert(""),
    onpaste: (event) => this.#paste(event),
    ondragstart: (event) => this.#isClipped() && event.preventDefault(),
    oncompositionstart: () => {
      this.#readSelection();
      this.#isComposing = true;
    },
    oncompositionend: () => {
      this.#takeInput({ inputType: "insertCompositionText" });
      [this.#isComposing, this.#overwriting] = [false, null];
      // A browser may still be finishing this composition, or beginning the next.
      setTimeout(() => this.#update());
    },
    onscroll: () => {
      // The browser has scrolled the text area to its caret, which would part it from the colours.
      this.#view.element.scrollBy(this.#area.scrollLeft, 0);
      this.#area.scrollTo(0, 0);
    },
  });

  /** @param {import("../file.js").OpenFile} file */
  constructor(file) {
    this.#buffer = file.buffer;
    this.#area.ariaLabel = `Text of ${baseName(file.name)}`;
    this.colours = new Colours(file, () => this.#view.draw());
    this.#view = new Viewport(file.buffer, this.colours, this.#area, () => this.#update());
    this.#finder = new Finder(file.buffer, {
      selection: () => this.#selection,
      onfound: (selection) => this.#jump(selection),
      onclose: () => this.focus(),
    });
    this.element = h("div", { class: "editor" }, this.#finder.element, this.#view.element);
    file.buffer.addEventListener("change", (event) =>
      this.#follow(/** @type {CustomEvent} */ (event).detail),
    );
    this.#show();
  }

  focus() {
    this.#area.focus({ preventScroll: true });
  }

  /** @param {Place} place */
  reveal({ line, from = 0 }) {
    this.#jump(caretAt(this.#buffer.clamp({ line: line - 1, column: from })));
    this.focus();
  }

  /** @param {"undo" | "redo"} direction */
  travel(direction) {
    this.#select(this.#edit(() => this.#buffer[direction]()) ?? this.#selection);
  }

  /** @param {Selection} selection */
  #jump(selection) {
    this.#view.highlighted = selection.head.line;
    this.#view.measureNow();
    this.#select(selection);
  }

  /** @param {Selection} selection */
  #select(selection) {
    this.#selection = selection;
    this.#view.scrollToLine(selection.head.line);
    this.#show();
    this.#view.scrollToColumn(selection.head);
  }

  /**
   * @template T
   * @param {() => T} work
   */
  #edit(work) {
    this.#isEditing = true;
    const result = work();
    this.#isEditing = false;
    return result;
  }

  /** @param {string} text what takes the place of the selection */
  #insert(text) {
    const [from, to] = ends(this.#selection);
    this.#edit(() => this.#buffer.replace(from, to, text, { selection: this.#selection }));
    this.#select(caretAt(after(from, text)));
  }

  /** @param {{from: Position, to: Position, inserted: string}} change */
  #follow(change) {
    const { from, to, inserted } = change;
    const added = after(from, inserted).line - to.line;
    this.colours.follow(change);
    this.#view.highlighted = -1;
    if (this.#isEditing) return void (this.#view.last += added);
    this.#readSelection();
    /** @param {Position} position */
    const move = ({ line, column }) =>
      this.#buffer.clamp({ line: line > to.line ? line + added : line, column });
    this.#selection = { anchor: move(this.#selection.anchor), head: move(this.#selection.head) };
    // The text under a composition is gone, and filling the text area ends it.
    [this.#isComposing, this.#overwriting] = [false, null];
    this.#show();
  }

  #beginDrag() {
    const drag = new AbortController();
    const end = () => {
      this.#readSelection();
      this.#drag = null;
      drag.abort();
    };
    this.#drag = "pressed";
    for (const name of ["pointerup", "pointercancel", "contextmenu", "keydown"])
      addEventListener(name, end, drag);
  }

  #update() {
    this.#readSelection();
    this.#show();
    if (this.#drag && this.#isClipped()) this.#drag = "scrolled";
  }

  /** Makes the screen and the text area agree with the file and the selection. */
  #show() {
    if (this.#isComposing) return this.#view.draw();
    const [view, area] = [this.#view, this.#area];
    view.chooseExcerpt();
    view.draw();
    const text = this.#buffer.lines.slice(view.first, view.last).join("\n");
    const [anchor, head] = [this.#selection.anchor, this.#selection.head].map((at) =>
      this.#offsetOf(at, text),
    );
    if (area.value !== text) area.value = text;
    const [start, end] = [Math.min(anchor, head), Math.max(anchor, head)];
    const direction = head < anchor ? "backward" : "forward";
    const isTurned = start < end && (area.selectionDirection === "backward") !== head < anchor;
    if (area.selectionStart !== start || area.selectionEnd !== end || isTurned)
      area.setSelectionRange(start, end, direction);
    this.#held = { text, anchor, head };
  }

  /**
   * The nearest offset that the excerpt has.
   * @param {Position} position
   * @param {string} excerpt
   */
  #offsetOf({ line, column }, excerpt) {
    const { first, last } = this.#view;
    if (line < first || line >= last) return line < first ? 0 : excerpt.length;
    return this.#buffer.lines.slice(first, line).reduce((sum, { length }) => sum + length + 1, column);
  }

  /** @param {number} offset */
  #positionOf(offset) {
    return after({ line: this.#view.first, column: 0 }, this.#held.text.slice(0, offset));
  }

  /** Whether the selection reaches outside the excerpt. */
  #isClipped() {
    return ends(this.#selection).some(({ line }) => line < this.#view.first || line >= this.#view.last);
  }

  /** Takes what the person has selected in the text area. An anchor that has not moved may lie outside it. */
  #readSelection() {
    const { selectionStart: start, selectionEnd: end, selectionDirection, value } = this.#area;
    const held = this.#held;
    if (this.#isComposing || value !== held.text) return;
    if (start === Math.min(held.anchor, held.head) && end === Math.max(held.anchor, held.head)) return;
    const isBackward =
      selectionDirection === "backward" || (selectionDirection === "none" && end === held.anchor);
    const [anchor, head] = isBackward ? [end, start] : [start, end];
    if (this.#drag === "scrolled") {
      // Chromium begins a drag afresh when the text area is refilled under it.
      this.#selection = { anchor: this.#selection.anchor, head: this.#positionOf(head) };
      return this.#show();
    }
    const keepsAnchor = anchor === held.anchor && start < end;
    // The edges of an excerpt are out of view, so only "Select all" reaches both at once.
    const isExtended = keepsAnchor && (!this.#isCollapsed() || this.#view.last === this.#buffer.lines.length);
    const isAll = anchor === 0 && head === value.length && !isExtended;
    this.#selection = isAll
      ? { anchor: START, head: this.#buffer.end }
      : {
          anchor: keepsAnchor ? this.#selection.anchor : this.#positionOf(anchor),
          head: this.#positionOf(head),
        };
    Object.assign(held, { anchor, head });
  }

  #isCollapsed() {
    return compare(this.#selection.anchor, this.#selection.head) === 0;
  }

  /** @param {InputEvent} event */
  #prepare(event) {
    this.#readSelection();
    const direction = /** @type {const} */ ({ historyUndo: "undo", historyRedo: "redo" })[event.inputType];
    if (!direction) return;
    // The browser's own history knows only the excerpt, and runs through every box of the page.
    event.preventDefault();
    if (document.activeElement === this.#area) this.travel(direction);
  }

  /**
   * Copies into the file what the browser has changed in the text area.
   * @param {{inputType?: string}} event
   */
  #takeInput({ inputType = "" }) {
    const { value, selectionStart, selectionEnd } = this.#area;
    const { text: old, anchor, head } = this.#held;
    const [start, end] = [Math.min(anchor, head), Math.max(anchor, head)];
    if (inputType.startsWith("history") || (value === old && this.#isClipped())) return this.#show();
    if (!this.#overwriting && this.#isClipped() && inputType !== "insertFromDrop")
      this.#overwriting = { kept: [start, old.length - end], range: ends(this.#selection) };
    const kept = this.#overwriting?.kept ?? sharedEnds(old, value, Math.min(start, selectionStart));
    const inserted = value.slice(kept[0], value.length - kept[1]);
    const [from, to] =
      this.#overwriting?.range ?? [kept[0], old.length - kept[1]].map((at) => this.#positionOf(at));
    const run = TYPING.test(inputType) ? inputType : undefined;
    this.#edit(() => this.#buffer.replace(from, to, inserted, { run, selection: this.#selection }));

    this.#held = { text: value, anchor: selectionStart, head: selectionEnd };
    if (this.#overwriting) {
      this.#selection = caretAt((this.#overwriting.range[1] = after(from, inserted)));
      if (!this.#isComposing) this.#overwriting = null;
    } else {
      this.#selection = { anchor: this.#positionOf(selectionStart), head: this.#positionOf(selectionEnd) };
    }
    this.#view.scrollToLine(this.#selection.head.line);
    this.#show();
  }

  /**
   * Puts a selection on the clipboard if the text area has only a part of it, and tells whether it did.
   * @param {ClipboardEvent} event
   */
  #copy(event) {
    this.#readSelection();
    if (!this.#isClipped() || this.#isCollapsed()) return false;
    const [from, to] = ends(this.#selection);
    event.clipboardData?.setData("text/plain", this.#buffer.slice(from, to));
    event.preventDefault();
    return true;
  }

  /** @param {ClipboardEvent} event */
  #paste(event) {
    const text = event.clipboardData?.getData("text/plain");
    if (!text) return;
    event.preventDefault();
    this.#readSelection();
    this.#insert(text.replace(/\r\n?/g, "\n"));
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (event.isComposing) return;
    this.#readSelection();
    const { key, shiftKey, altKey } = event;
    const command = (event.ctrlKey && !altKey) || event.metaKey ? letterOf(event) : null;
    const { anchor, head } = this.#selection;
    const destination = this.#destination(event);
    if (command === "a") {
      this.#selection = { anchor: START, head: this.#buffer.end };
      this.#show();
    } else if (command === "f") this.#finder.open();
    else if (destination) this.#select({ anchor: shiftKey ? anchor : destination, head: destination });
    else if (key === "Enter" && command === null && event.keyCode !== 229) {
      const [{ line, column }] = ends(this.#selection);
      this.#insert(`\n${/^[ \t]*/.exec(this.#buffer.lines[line].slice(0, column))}`);
    } else {
      const usesCaret =
        /^(Arrow|Home|End|Backspace|Delete|Process)/.test(key) || (key.length === 1 && !command);
      // The browser can act only on a caret that is in the excerpt.
      const isFar = head.line <= this.#view.first || head.line >= this.#view.last - 1;
      if (usesCaret && isFar) this.#select(this.#selection);
      return;
    }
    event.preventDefault();
  }

  /**
   * Where a key takes the caret, if that may be outside the excerpt.
   * @param {KeyboardEvent} event
   * @returns {Position | undefined}
   */
  #destination({ key, ctrlKey, metaKey, shiftKey }) {
    if ((ctrlKey && key === "Home") || (metaKey && key === "ArrowUp")) return START;
    if ((ctrlKey && key === "End") || (metaKey && key === "ArrowDown")) return this.#buffer.end;
    if ((key === "PageUp" || key === "PageDown") && !ctrlKey) {
      const lines = (key === "PageUp" ? -1 : 1) * this.#view.linesInView;
      const { line, column } = this.#selection.head;
      this.#view.scrollBy(lines);
      return this.#buffer.clamp({ line: line + lines, column });
    }
    if (!key.startsWith("Arrow") || shiftKey || this.#isCollapsed() || !this.#isClipped()) return undefined;
    return ends(this.#selection)[key === "ArrowLeft" || key === "ArrowUp" ? 0 : 1];
  }
}
