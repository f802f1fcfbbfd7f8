// A parse in another form that its grammar offers, such as its MRS or its derivation. It is shown under the tree.

import { button, copy, download, fill, h, svgFrom } from "../dom.js";

/**
 * @param {HTMLElement} element
 * @param {Tree["form"]} form
 */
export function showForm(element, form) {
  element.hidden = !form;
  if (!form) return fill(element);
  const { name, title, text, svg } = form;
  element.ariaLabel = title;
  fill(
    element,
    h(
      "div",
      { class: "actions" },
      h("span", { class: "eyebrow" }, title),
      text !== null && button("Copy as text", () => copy(text), { class: "link" }),
      svg !== null &&
        button("Download the picture", () => download(`${name}.svg`, `${svg}\n`), { class: "link" }),
    ),
    svg === null ? h("pre", {}, text ?? `This parse has no ${title}.`) : svgFrom(svg),
  );
}
