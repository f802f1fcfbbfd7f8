// Nothing that a person has typed is lost, and nothing that they have not touched is changed.

import { existsSync, linkSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { AGREEMENT, expect, test } from "./workbench.js";

const MINE = `${AGREEMENT}N -> 'cat'\n`;
const THEIRS = AGREEMENT.replace("park", "pond");

/** @param {import("./workbench.js").Workbench} bench */
async function conflict(bench) {
  await bench.open({ "g.fcfg": AGREEMENT });
  await bench.editor.fill(MINE);
  bench.write("g.fcfg", THEIRS);
  await expect(bench.alert).toContainText("changed on disk");
}

test("in a conflict, the difference is shown, and theirs can be taken and undone", async ({
  bench,
  page,
}) => {
  await conflict(bench);
  await bench.button("See the difference").click();
  await expect(page.locator(".difference p")).toHaveText([/^disk 9.*pond/, /^mine 9.*park/, /^mine 13.*cat/]);
  await bench.button("Take theirs").click();
  await expect(bench.editor).toHaveValue(THEIRS);
  await expect(bench.editor).toBeFocused();
  await expect(page.locator(".notices")).toBeEmpty();
  await bench.press("Control+z");
  await expect(bench.editor).toHaveValue(MINE);
});

test("in a conflict, mine can be kept", async ({ bench }) => {
  await conflict(bench);
  await bench.button("Keep mine").click();
  await expect.poll(() => bench.read("g.fcfg")).toBe(MINE);
  await expect(bench.alert).toHaveCount(0);
});

test("a conflict ends when the edit is undone", async ({ bench }) => {
  await conflict(bench);
  await bench.editor.press("Control+z");
  await expect(bench.editor).toHaveValue(THEIRS);
  await expect(bench.alert).toHaveCount(0);
  await bench.press("Control+z");
  await expect(bench.editor).toHaveValue(MINE);
});

test("a conflict is shown while the editor is hidden, and a refused save says so", async ({
  bench,
  page,
}) => {
  await bench.open({ "p.pl": "p(1).\n" });
  await bench.editor.fill("p(mine).\n");
  await bench.button("Show or hide the editor").click();
  bench.write("p.pl", "p(theirs).\n");
  await bench.query("p(X)");
  await expect(bench.alert).toContainText("changed on disk");
  await bench.press("Control+s");
  await expect(page.getByText("p.pl was not saved")).toBeVisible();
  await bench.button("Take theirs").click();
  await expect(bench.answers).toHaveText("X =theirs");
});

test("edits outlive the server", async ({ bench, page }) => {
  await bench.open({ "g.fcfg": AGREEMENT });
  await bench.editor.fill(MINE);
  await bench.stop();
  const address = await bench.serve({ "g.fcfg": AGREEMENT }, ["--port", new URL(bench.address).port]);
  await expect(page.getByText("has been started again").first()).toBeVisible();
  expect(await bench.download("Control+s")).toBe(MINE);
  expect(await bench.download(bench.button("Download g.fcfg"))).toBe(MINE);
  await page.goto(address);
  await bench.button("Restore those edits").click();
  await expect(bench.editor).toHaveValue(MINE);
  await bench.save("g.fcfg");
  await page.reload();
  await expect(bench.summary).toContainText("rules");
  await expect(page.locator(".notices")).toBeEmpty();
});

test("restored edits do not overwrite a later change on disk", async ({ bench, page }) => {
  await bench.open({ "g.fcfg": AGREEMENT });
  await bench.editor.fill(MINE);
  bench.write("g.fcfg", THEIRS);
  await page.reload();
  await bench.button("Restore those edits").click();
  await expect(bench.alert).toContainText("changed on disk");
  await bench.press("Control+s");
  await expect(page.getByText("g.fcfg was not saved")).toBeVisible();
  expect(bench.read("g.fcfg")).toBe(THEIRS);
});

test("a save leaves other lines byte for byte, and keeps a hard link", async ({ bench, page }) => {
  const original = "S -> 'the\u0301'\r\nS -> '\uf9dc'\nS -> 'a'";
  await bench.open({ "g.cfg": original });
  linkSync(bench.path("g.cfg"), bench.path("link"));
  await bench.editor.press("Control+Home");
  await page.keyboard.type("# note\n");
  await bench.press("Meta+s");
  await expect(page.getByText("Saved g.cfg.")).toBeVisible();
  expect(bench.read("link")).toBe(`# note\r\n${original}`);
});

test("a deleted file comes back in its own encoding and line ends", async ({ bench }) => {
  const bytes = Buffer.from("S -> 'thé'\r\n", "latin1");
  await bench.open({ "g.cfg": bytes });
  rmSync(bench.path("g.cfg"));
  await expect(bench.alert).toContainText("gone from the disk");
  await bench.save("g.cfg");
  expect(readFileSync(bench.path("g.cfg"))).toEqual(bytes);
});

test("a save that is killed leaves the file whole, and no litter after the next start @server", async ({
  bench,
}) => {
  const litter = () => readdirSync(bench.folder).filter((name) => name !== "g.cfg");
  const text = `# ${"long ".repeat(1 << 19)}`;
  // The kill may come too late, when the save is over.
  await expect(async () => {
    const api = `${await bench.serve({ "g.cfg": "S -> 'a'" })}api`;
    const post = (/** @type {string} */ route, body = {}) =>
      fetch(`${api}/${route}`, { method: "POST", body: JSON.stringify(body) });
    const { version } = await (await post("read", { name: "g.cfg" })).json();
    let isOver = false;
    const saved = post("save", { name: "g.cfg", text, version })
      .catch(() => null)
      .finally(() => (isOver = true));
    while (!isOver && !litter().length) await new Promise(setImmediate);
    await Promise.all([bench.stop("SIGKILL"), saved]);
    expect(litter()).toHaveLength(1);
  }).toPass();
  expect(existsSync(bench.path("g.cfg")) && bench.read("g.cfg")).toBe("S -> 'a'");
  await bench.serve({}, ["g.cfg"]);
  expect(litter()).toEqual([]);
});

test("edits in a second tab leave the first one's query and facts alone", async ({ bench, page }) => {
  await bench.open({ "p.pl": ":- dynamic seen/1.\n" });
  await bench.query("assertz(seen(it)), between(1, 11, N)");
  await expect(bench.count).toHaveText("10 answers so far");
  const second = await page.context().newPage();
  await second.goto(bench.address);
  await second.getByRole("textbox", { name: "Query" }).fill("n(X)");
  await second.keyboard.press("Enter");
  for (let edit = 0; edit < 5; edit++) {
    await second.locator(".editor textarea").fill(`n(${edit}).`);
    await expect(second.locator(".answer dl")).toHaveText(`X =${edit}`);
  }
  await page.bringToFront();
  await bench.button("More answers").click();
  await expect(bench.count).toHaveText("11 answers");
  await bench.query("findall(_X, seen(_X), All)");
  await expect(bench.answers).toHaveText("All =[it]");
});

test("a reload keeps the view, the sentence, the options and the records", async ({ bench, page }) => {
  await bench.open({ "g.fcfg": AGREEMENT });
  await bench.parse("The dog barks");
  await bench.button("ignore capitals").click();
  await bench.view("Unify");
  await bench.unify("[A=1]", "[A=2]");
  await expect(bench.count).toHaveText("1 clash");
  await page.reload();
  await expect(bench.count).toHaveText("1 clash");
  await bench.view("Parse");
  await expect(bench.box("Sentence")).toHaveValue("The dog barks");
  await expect(bench.count).toHaveText("1 parse");
});

test("a page whose workspace was dropped loads it again", async ({ bench, page }) => {
  await bench.open({ "g.fcfg": AGREEMENT });
  await page.route("**/parse", (route) => route.fulfill({ status: 410, json: { error: "gone" } }), {
    times: 1,
  });
  await Promise.all([page.waitForRequest("**/load"), bench.parse("the dog barks")]);
  await expect(bench.count).toHaveText("1 parse");
});
