// The Parse view: a sentence, and then its trees, its chart, or why it has no parse.

import { blank, counted, fill, h, isOn, toggle } from "../dom.js";
import { Prompt } from "../prompt.js";
import { Task } from "../task.js";
import { Chart } from "./chart.js";
import { NextWords } from "./next.js";
import { optionsMenu, optionsNote } from "./options.js";
import { Trees } from "./trees.js";
import { explanation } from "./why.js";

/** @implements {View} */
export class ParseView {
  #workbench;
  #task;
  #trees;
  #chart;
  #nextWords;
  #sentence;
  /** @type {import("../session.js").Workspace | null} Where the sentence was last parsed. */
  #workspace = null;
  /** @type {Analysis | null} What is on the screen. */
  #analysis = null;
  #count = h("strong", { class: "count", role: "status" });
  #wantsChart = toggle("Chart", () => this.#switchPicture(), {
    title: "Show every constituent that was found",
  });
  #why = h("section", { class: "why", "aria-label": "Why there is no parse", tabindex: 0, hidden: true });
  #invitation = h("div", { class: "filler" });
  #suggestions = h("span", { class: "suggestions" });
  #bar;

  /** @param {Workbench} workbench */
  constructor(workbench) {
    const { session } = (this.#workbench = workbench);
    this.#task = new Task(session.activity, "Parsing", {
      // An explanation is worth keeping even if its chart could not be made.
      onfail: () => this.#display(this.#isUpToDate() && this.#analysis?.why ? this.#analysis : null, null),
      again: () => this.#parse(this.#sentence),
    });
    this.#trees = new Trees(workbench);
    this.#chart = new Chart(workbench);
    this.prompt = new Prompt(
      { label: "Sentence", placeholder: "Type a sentence", action: "Parse" },
      {
        onsubmit: (sentence) => {
          this.#nextWords.hide();
          this.#parse(sentence);
        },
        onkey: (key) => "[]".includes(key) && this.press(key),
      },
      optionsMenu(session),
    );
    this.#nextWords = new NextWords(session, this.prompt.input);
    this.#bar = h(
      "div",
      { class: "bar" },
      this.#count,
      this.#suggestions,
      this.#trees.controls,
      this.#wantsChart,
    );
    this.element = h(
      "div",
      { class: "view" },
      this.prompt.element,
      this.#nextWords.element,
      optionsNote(session),
      this.#task.element,
      this.#bar,
      this.#why,
      this.#invitation,
      this.#trees.element,
      this.#chart.element,
    );
    /** @type {string} */
    this.#sentence = session.memory.get("sentence") ?? session.project.sentences[0] ?? "";
    this.prompt.recall(this.#sentence);
    this.#display(null, null);
  }

  refresh() {
    this.#nextWords.refresh();
    if (!this.#sentence) return void this.#invite();
    if (this.#task.isRunning || this.#workspace === this.#workbench.session.workspace) return;
    if (this.#task.wasStopped) this.#display(null, null);
    else this.#parse(this.#sentence);
  }

  focus() {
    this.prompt.focus();
  }

  /** @param {string} key */
  press(key) {
    return !this.#trees.element.hidden && this.#trees.press(key);
  }

  #isUpToDate() {
    const { workspace, sentence } = this.#analysis ?? {};
    return workspace === this.#workbench.session.workspace && sentence === this.#sentence;
  }

  /** Offers the first sentences of a suite. */
  async #invite() {
    const { files, workspace } = this.#workbench.session;
    const { name, text } = files.find((file) => file.role === "suite") ?? {};
    const reply = name && (await workspace?.ask("sentences", { suite: { name, text } }).catch(() => null));
    const advice =
      "You will see its trees, or why it has none. It is parsed again whenever the grammar changes.";
    const chips = this.prompt.suggestions(reply ? reply.first : []);
    fill(this.#invitation, blank("Type a sentence", h("p", {}, advice), chips));
  }

  /** @param {string} sentence */
  #parse(sentence) {
    const { session } = this.#workbench;
    this.#sentence = sentence;
    session.memory.set("sentence", sentence);
    this.#task.run(async (signal) => {
      const workspace = (this.#workspace = await session.current(signal));
      await this.#present(
        { ...(await workspace.ask("parse", { sentence }, signal)), sentence, workspace },
        signal,
      );
    });
  }

  /** This also works on results that are kept while the files have errors. */
  #switchPicture() {
    const analysis = this.#analysis;
    const isKept = !this.#workbench.session.workspace && !this.#task.isRunning;
    if (analysis && (isKept || this.#isUpToDate()))
      this.#task.run((signal) => this.#present(analysis, signal));
    else this.#parse(this.#sentence);
  }

  /**
   * @param {Analysis} analysis
   * @param {AbortSignal} signal
   */
  async #present(analysis, signal) {
    const picture = analysis.why || isOn(this.#wantsChart) ? this.#chart : this.#trees;
    // An explanation need not wait for its chart. The last chart of the same words can stay in the meantime.
    const keepsChart = !this.#chart.element.hidden && this.#analysis?.sentence === analysis.sentence;
    if (analysis.why) this.#display(analysis, keepsChart ? this.#chart : null);
    await picture.show(analysis, signal);
    this.#display(analysis, picture);
  }

  /**
   * @param {Analysis | null} analysis
   * @param {Trees | Chart | null} picture
   */
  #display(analysis, picture) {
    if (analysis && analysis !== this.#analysis) {
      const { sentence, words, count, atMost, why } = analysis;
      const size = counted(BigInt(atMost ?? count), "parse");
      this.#count.textContent = why ? "No parse" : atMost ? `The best ${count} of at most ${size}` : size;
      this.#count.classList.toggle("none", Boolean(why));
      fill(this.#why, why && explanation(this.#workbench, words, why));
      const others = this.#workbench.session.project.sentences.filter((other) => other !== sentence);
      fill(this.#suggestions, others.length > 0 && ["Try", this.prompt.suggestions(others)]);
    }
    this.#analysis = analysis;
    this.#bar.hidden = !analysis;
    this.#why.hidden = !analysis?.why;
    this.#wantsChart.hidden = Boolean(analysis?.why);
    this.#invitation.hidden = Boolean(this.#sentence);
    this.#trees.element.hidden = this.#trees.controls.hidden = picture !== this.#trees;
    this.#chart.element.hidden = picture !== this.#chart;
  }
}
