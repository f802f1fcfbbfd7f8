// The Generate view: the sentences that have a meaning. Those for the meanings of a sentence are its paraphrases or,
// with another project's grammar, its translations.

import { Refusal } from "../api.js";
import { blank, button, counted, fill, h, withCode } from "../dom.js";
import { Prompt } from "../prompt.js";
import { NotLoaded, Task } from "../task.js";
import { optionsNote } from "./options.js";

/** @implements {View} */
export class GenerateView {
  #workbench;
  #task;
  #prompt;
  /** @type {import("../session.js").Workspace | null} What the results come from. */
  #workspace = null;
  /** The text that was last submitted. */
  #text = "";
  /** @type {HTMLSelectElement} */
  #kind = h(
    "select",
    { "aria-label": "Generate from", onchange: () => this.#switchKind() },
    h("option", { value: "sentence" }, "From a sentence"),
    h("option", { value: "meaning" }, "From a meaning"),
  );
  /** @type {HTMLSelectElement} */
  #target = h("select", { "aria-label": "Grammar to generate with", onchange: () => this.#prompt.submit() });
  #count = h("strong", { class: "count", role: "status" });
  #results = h("div", { class: "scroll", tabindex: 0, role: "group", "aria-label": "Generated sentences" });

  /** @param {Workbench} workbench */
  constructor(workbench) {
    const { session, others } = (this.#workbench = workbench);
    this.#task = new Task(session.activity, "Generating", { again: () => this.#generate(this.#text) });
    this.#prompt = new Prompt(
      { label: "Sentence or meaning", placeholder: "Type a sentence or a meaning", action: "Generate" },
      { onsubmit: (text) => this.#generate(text), onkey: () => false },
    );
    fill(
      this.#target,
      h("option", { value: "" }, "Paraphrase"),
      others.map(({ title }, at) => h("option", { value: at }, `Translate: ${title}`)),
    );
    this.#target.hidden = !others.length;
    const bar = h(
      "div",
      { class: "bar" },
      this.#count,
      h("span", { class: "suggestions" }),
      this.#kind,
      this.#target,
    );
    this.element = h(
      "div",
      { class: "view" },
      this.#prompt.element,
      optionsNote(session),
      bar,
      this.#task.element,
      this.#results,
    );
    const advice = "You will see each meaning of the sentence, and all sentences that have it.";
    fill(this.#results, blank("Run the grammar backwards", h("p", {}, advice)));
  }

  /**
   * The view opens on the sentence that was last parsed, unless a meaning has been typed.
   * @param {Occasion} occasion
   */
  refresh(occasion) {
    const { memory, project, workspace } = this.#workbench.session;
    const follows = this.#kind.value === "sentence" && (occasion === "show" || !this.#text);
    const text = follows ? (memory.get("sentence") ?? (this.#text || project.sentences[0])) : this.#text;
    const isCurrent = this.#workspace === workspace && text === this.#text && !this.#target.value;
    if (text && !isCurrent && !this.#task.isRunning && !this.#task.wasStopped) this.#prompt.submit(text);
  }

  focus() {
    this.#prompt.focus();
  }

  #switchKind() {
    this.#task.clear();
    this.#prompt.recall((this.#text = ""));
    this.#prompt.focus();
  }

  /** @param {string} meaning */
  #edit(meaning) {
    this.#kind.value = "meaning";
    this.#prompt.submit(meaning.replace(/\s*\n\s*/g, " "));
    this.#prompt.input.focus();
  }

  /** @param {string} text */
  #generate(text) {
    const { session, others } = this.#workbench;
    const [isSentence, other] = [this.#kind.value === "sentence", others[parseInt(this.#target.value)]];
    this.#text = text;
    this.#count.textContent = "";
    fill(this.#results);
    this.#task.run(async (signal) => {
      const source = (this.#workspace = await session.current(signal));
      const target = other ? await workspaceOf(other, signal) : source;
      const { meanings, isAll, parses } = isSentence
        ? await source.ask("meanings", { sentence: text }, signal)
        : { meanings: [text], isAll: true, parses: true };
      this.#count.textContent = meanings.length
        ? `${isAll ? "" : "The first "}${counted(meanings.length, "meaning")}`
        : parses
          ? "No meaning"
          : "No parse";
      this.#count.classList.toggle("none", !meanings.length);
      if (!meanings.length) fill(this.#results, this.#nothing(text, parses));
      for (const meaning of meanings)
        this.#results.append(this.#card(meaning, await target.ask("realise", { meaning }, signal), !other));
    });
  }

  /**
   * @param {string} sentence
   * @param {boolean} parses
   */
  #nothing(sentence, parses) {
    const why = button("See why", () => this.#workbench.parse(sentence), { class: "link" });
    const advice = "The grammar gives its parses no meaning. Meanings go in a feature such as `SEM`.";
    return h(
      "p",
      { class: "card" },
      h("span", {}, parses ? withCode(advice) : ["The sentence has no parse. ", why]),
    );
  }

  /**
   * @param {string} meaning
   * @param {Realised} realised
   * @param {boolean} isOwn whether the sentences are those of this project's grammar
   */
  #card(meaning, { sentences, hasMore, notes }, isOwn) {
    const item = (/** @type {string} */ sentence) =>
      h(
        "li",
        { dir: "auto" },
        isOwn
          ? button(sentence, () => this.#workbench.parse(sentence), { class: "link", title: "Parse it" })
          : sentence,
      );
    const tally = sentences.length
      ? `${hasMore ? "The first " : ""}${counted(sentences.length, "sentence")}`
      : "No sentence";
    return h(
      "article",
      { class: "card realised" },
      h(
        "p",
        {},
        h("span", { class: "eyebrow" }, "Meaning"),
        button("Edit", () => this.#edit(meaning), { class: "link" }),
      ),
      h("pre", {}, meaning),
      h("p", { class: "eyebrow" }, tally),
      h("ul", {}, sentences.map(item)),
      notes.map(({ message, help }) => h("p", { class: "remark" }, withCode([message, ...help].join("; ")))),
    );
  }
}

/**
 * The texts of another project as they stand, with whatever has been edited in them.
 * @param {OtherProject} other
 * @param {AbortSignal} signal
 */
async function workspaceOf({ title, open }, signal) {
  try {
    return await open().current(signal);
  } catch (error) {
    throw error instanceof NotLoaded ? new Refusal(422, `the files of ${title} do not load`) : error;
  }
}
