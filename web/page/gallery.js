// The page that `cil serve` opens on when no file is named.

import { h } from "./dom.js";

/** @param {Project[]} projects */
export function gallery(projects) {
  /** @type {(project: Project, index: number) => HTMLElement} */
  const card = ({ title, summary, notation, sentences, queries }, index) =>
    h(
      "a",
      { href: `#${index}` },
      h("span", { class: "eyebrow" }, notation),
      h("h3", {}, title),
      h("p", {}, summary),
      queries.length ? h("code", {}, `?- ${queries[0]}`) : h("q", {}, sentences[0]),
    );
  const cards = projects.map(card);
  /** @type {(title: string, role: Role) => HTMLElement[] | false} */
  const group = (title, role) => {
    const members = cards.filter((_, index) => projects[index].files[0].role === role);
    return members.length > 0 && [h("h2", {}, title), h("div", { class: "cards" }, members)];
  };
  return h(
    "main",
    { class: "gallery" },
    h(
      "div",
      {},
      h("h1", {}, "Try a grammar or a program"),
      h(
        "p",
        {},
        "Each example can be edited and run here. To work on files of your own, name them: ",
        h("code", {}, "cil serve english.fcfg"),
      ),
      group("Grammars", "grammar"),
      group("Programs", "program"),
    ),
  );
}
