// The menu that saves or copies a picture.

import { messageOf } from "./api.js";
import { button, copy, download, dropdown, h, icon, toast } from "./dom.js";

/**
 * @param {string} name what the picture is, which also names its file
 * @param {(format: Format) => Promise<object>} draw asks the server for the text of the file
 * @param {boolean} [isSmall]
 */
export function exportMenu(name, draw, isSmall = false) {
  /**
   * @param {string} label
   * @param {Format} format
   * @param {(text: string) => unknown} deliver
   */
  const item = (label, format, deliver) =>
    button(
      label,
      async () => {
        menu.querySelector("div")?.hidePopover();
        try {
          await deliver(/** @type {{text: string}} */ (await draw(format)).text);
        } catch (error) {
          toast(messageOf(error));
        }
      },
      { class: "quiet" },
    );
  const label = `Export ${name}`;
  const attributes = {
    type: "button",
    class: isSmall ? "quiet square" : "quiet",
    "aria-label": label,
    title: label,
  };
  const menu = dropdown(
    h("button", attributes, icon("export"), !isSmall && "Export"),
    item("Download SVG", "svg", (text) => download(`${name}.svg`, text)),
    item("Download LaTeX", "latex", (text) => download(`${name}.tex`, text)),
    item("Copy LaTeX", "latex", copy),
  );
  return menu;
}
