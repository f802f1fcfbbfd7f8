// What needs the person's decision about a file: a conflict, a failed save, or edits that were never saved.
// These notices stand above both halves of the page, so they are seen while the editor is hidden.

import { messageOf, request } from "./api.js";
import { baseName, button, counted, download, fill, h, refill, toast } from "./dom.js";

/** @typedef {import("./file.js").OpenFile} OpenFile */

/** @param {import("./dom.js").Child[]} content */
const alert = (...content) => h("div", { class: "banner", role: "alert" }, content);

/**
 * @param {OpenFile} file
 * @param {string} [label]
 */
export const downloadButton = (file, label = "Download mine") =>
  button(label, () => download(baseName(file.name), file.text));

/**
 * Saves a file, and says how that went. A text that has nowhere to go is downloaded.
 * @param {OpenFile} file
 */
export async function save(file) {
  const name = baseName(file.name);
  if (!file.canSave) return download(name, file.text);
  if (!file.isEdited && !file.isAbsent) return toast(`${name} has no changes to save.`);
  const outcome = await file.save();
  if (outcome === "unreachable") download(name, file.text);
  const refused = `${name} was not saved${file.theirs ? ": choose which version to keep" : ""}.`;
  const unreachable = `The server is gone, so ${name} was downloaded instead.`;
  toast({ saved: `Saved ${name}.`, refused, unreachable }[outcome]);
}

/**
 * An element that always holds the notices about a file.
 * @param {OpenFile} file
 */
export function noticesOf(file) {
  const [element, name] = [h("div"), baseName(file.name)];
  const difference = h("div", {
    class: "difference",
    role: "group",
    "aria-label": "Difference",
    tabindex: 0,
  });
  const draw = () => [
    file.failure && alert(h("p", {}, file.failure), downloadButton(file)),
    file.isAbsent && alert(`${name} is gone from the disk.`, file.canSave && " Saving puts it back."),
    file.theirs &&
      alert(
        h(
          "p",
          {},
          `The file ${name} changed on disk while you edited it here. The results come from your text.`,
        ),
        button("Keep mine", async () => (await file.keepMine(), file.canSave && save(file))),
        button("Take theirs", () => file.takeTheirs(), { title: "This can be undone in the editor" }),
        button("See the difference", () => showDifference(file, difference)),
        downloadButton(file),
      ),
    file.theirs && difference,
    file.draft &&
      alert(
        h("p", {}, `Another page has edited ${name} without saving it.`),
        button("Restore those edits", () => file.settleDraft(true)),
        button("Discard them", () => file.settleDraft(false)),
      ),
  ];
  const update = () => {
    if (difference.hasChildNodes()) showDifference(file, difference);
    refill(element, [file.failure, file.isAbsent, Boolean(file.theirs), Boolean(file.draft)], draw);
  };
  file.addEventListener("state", update);
  return element;
}

/**
 * @param {OpenFile} file
 * @param {HTMLElement} element
 */
async function showDifference(file, element) {
  const { theirs, text } = file;
  if (!theirs) return fill(element);
  const reply = await request("difference", { before: theirs.text, after: text }).catch(messageOf);
  if (theirs !== file.theirs || text !== file.text) return;
  if (typeof reply === "string") return fill(element, h("p", {}, reply));
  const rest = reply.total - reply.lines.length;
  fill(
    element,
    reply.lines.map(({ isAdded, line, text }) =>
      h(
        "p",
        { class: isAdded ? "mine" : "theirs" },
        h("span", {}, `${isAdded ? "mine" : "disk"} ${line}`),
        text,
      ),
    ),
    rest > 0 && h("p", {}, `and ${counted(rest, "more line")}`),
  );
}
