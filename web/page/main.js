// The frame of the page: which project is open, the theme, and the watch on the disk and the server.

import { messageOf, request } from "./api.js";
import { baseName, fill, h, icon, iconButton, refill, withCode } from "./dom.js";
import { gallery } from "./gallery.js";
import { downloadButton } from "./notices.js";
import { ProjectPage, mayHaveMeanings } from "./project.js";

/** Milliseconds between two looks at the files on disk. */
const WATCH = 500;

/** @type {Map<Project, ProjectPage>} A project keeps its edits while another is open. */
const pages = new Map();
/** @type {ProjectPage | undefined} */
let current;

const [title, tabs] = [h("div", { class: "title" }), h("div", { class: "views" })];
const editorButton = iconButton("panel", "Show or hide the editor", () =>
  document.body.classList.toggle("no-editor"),
);
const keysButton = h(
  "button",
  { type: "button", class: "quiet square", "aria-label": "Keys", title: "Keys", popovertarget: "keys" },
  icon("keys"),
);
const lost = h("div", { class: "banner", role: "alert", hidden: true });
const brand = h("span", { class: "brand" }, h("img", { src: "icon.svg", alt: "" }), "cil");
const header = h(
  "header",
  {},
  brand,
  title,
  tabs,
  editorButton,
  iconButton("theme", "Switch between light and dark", switchTheme),
  keysButton,
);
const content = h("div", { class: "content" });
document.body.prepend(header, lost, content);

function switchTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme
    ? style.colorScheme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = localStorage.theme = isDark ? "light" : "dark";
}

/**
 * @param {Project} project
 * @param {Project[]} projects
 * @returns {ProjectPage}
 */
function pageOf(project, projects) {
  const others = projects
    .filter((other) => other !== project && mayHaveMeanings(other))
    .map((other) => ({ title: other.title, open: () => pageOf(other, projects).session }));
  const page = pages.get(project) ?? new ProjectPage(project, others);
  pages.set(project, page);
  return page;
}

/**
 * Opens what the address names: a project by its number, or else the gallery or the first.
 * @param {Project[]} projects
 */
function route(projects) {
  const areExamples = projects[0].files[0].text !== null;
  const project = projects[parseInt(location.hash.slice(1))] ?? (areExamples ? undefined : projects[0]);
  current?.session.setShown(false);
  current = project && pageOf(project, projects);
  document.title = project ? `${project.title} · cil` : "cil workbench";
  editorButton.hidden = !current;
  fill(tabs, current?.tabs);
  fill(content, current?.element ?? gallery(projects));
  if (!project) fill(title, "workbench");
  else if (areExamples)
    fill(
      title,
      h("a", { href: "#" }, "Examples"),
      h("span", { class: "muted" }, "/"),
      h("b", {}, project.title),
    );
  else if (projects.length === 1) fill(title, h("b", {}, project.title));
  else {
    const options = projects.map((other, index) =>
      h("option", { value: index, selected: other === project }, other.title),
    );
    fill(
      title,
      h(
        "select",
        { "aria-label": "Project", onchange: (event) => (location.hash = event.target.value) },
        options,
      ),
    );
  }
  current?.session.setShown(true);
  current?.focus();
}

const openFiles = () => [...pages.values()].flatMap((page) => page.session.files);

/** @param {unknown} error */
function sayLost(error) {
  const [message, edited] = [messageOf(error), openFiles().filter((file) => file.isEdited)];
  lost.hidden = false;
  refill(lost, [message, edited.map((file) => file.name)], () => [
    h("p", {}, withCode(message)),
    ...edited.map((file) => downloadButton(file, `Download ${baseName(file.name)}`)),
  ]);
}

async function watch() {
  try {
    const versions = document.hidden ? {} : await request("versions");
    await Promise.all(
      openFiles()
        .filter((file) => file.name in versions)
        .map((file) => file.follow(versions[file.name])),
    );
    lost.hidden = true;
  } catch (error) {
    sayLost(error);
  }
  setTimeout(watch, WATCH);
}

document.documentElement.style.colorScheme = localStorage.theme ?? "";
addEventListener("keydown", (event) => event.defaultPrevented || current?.press(event));
addEventListener("beforeunload", (event) => {
  if (openFiles().some((file) => file.isEdited)) event.preventDefault();
});
request("projects").then((projects) => {
  addEventListener("hashchange", () => route(projects));
  route(projects);
  setTimeout(watch, WATCH);
}, sayLost);
