import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync, readdirSync, rmSync, statSync } from "node:fs";
import { AGREEMENT, CIL, expect, test } from "./workbench.js";

const EDITED = `${AGREEMENT}N -> 'cat'\n`;

test("a save replaces the file whole, and keeps its encoding, line ends and mode", async ({
  bench,
  page,
}) => {
  const latin = (/** @type {string} */ text) => Buffer.from(text, "latin1");
  await bench.open({ "mon café.CFG": latin("S -> 'thé'\r\n") });
  chmodSync(bench.path("mon café.CFG"), 0o640);
  const before = statSync(bench.path("mon café.CFG"));
  await expect(page.locator(".banner:visible")).toContainText("read as windows-1252");
  await bench.editor.fill("S -> 'thé'\nS -> 'café'\n");
  await page.keyboard.press("Control+s");
  await expect(page.getByText("Saved mon café.CFG.")).toBeVisible();
  expect(readFileSync(bench.path("mon café.CFG"))).toEqual(latin("S -> 'thé'\r\nS -> 'café'\r\n"));
  const after = statSync(bench.path("mon café.CFG"));
  expect([after.mode, after.ino === before.ino]).toEqual([before.mode, false]);
  expect(readdirSync(bench.folder)).toEqual(["mon café.CFG"]);
});

test("a change on disk is loaded, and the sentence parsed again", async ({ bench, page }) => {
  await bench.open({ "g.fcfg": AGREEMENT });
  await bench.parse("the cat barks");
  await expect(bench.count).toHaveText("No parse");
  bench.write("g.fcfg", EDITED);
  await expect(bench.editor).toHaveValue(EDITED);
  await expect(bench.count).toHaveText("1 parse");
  rmSync(bench.path("g.fcfg"));
  await expect(page.getByRole("alert")).toContainText("gone from the disk");
  await bench.button("Save").click();
  await expect(page.getByText("Saved g.fcfg.")).toBeVisible();
  expect(bench.read("g.fcfg")).toBe(EDITED);
});

test("a save never overwrites a change on disk, even one that the page has not seen", async ({
  bench,
  page,
}) => {
  const theirs = AGREEMENT.replace("park", "pond");
  await page.route("**/versions", (route) => route.fulfill({ json: {} }));
  await bench.open({ "g.fcfg": AGREEMENT });
  await bench.editor.fill(EDITED);
  bench.write("g.fcfg", theirs);
  await bench.button("Save").click();
  await expect(page.getByRole("alert")).toContainText("changed on disk");
  expect(bench.read("g.fcfg")).toBe(theirs);
  expect(await bench.download(bench.button("Download mine"))).toBe(EDITED);
  await bench.button("Take theirs").click();
  await expect(bench.editor).toHaveValue(theirs);
});

test("a change on disk never overwrites an edit", async ({ bench, page }) => {
  await bench.open({ "g.fcfg": AGREEMENT });
  await bench.editor.fill(EDITED);
  bench.write("g.fcfg", "S -> 'a'");
  await expect(page.getByRole("alert")).toContainText("changed on disk");
  await expect(bench.editor).toHaveValue(EDITED);
});

test("a save that fails says so, and a lost server too", async ({ bench, page }) => {
  await bench.open({ "g.fcfg": AGREEMENT });
  chmodSync(bench.path("g.fcfg"), 0o444);
  await bench.editor.fill(EDITED);
  await bench.button("Save").click();
  await expect(page.getByRole("alert")).toContainText("cannot save g.fcfg: permission denied");
  expect(bench.read("g.fcfg")).toBe(AGREEMENT);
  await bench.stop();
  await expect(page.getByText("the server does not answer").first()).toBeVisible();
});

test("each grammar on the command line is a project", async ({ bench, page }) => {
  await bench.open({ "a.cfg": "S -> 'a'", "b.cfg": "S -> 'b'", "b.txt": "b", "p.pl": "p(1)." });
  await page.getByRole("combobox").selectOption("b.cfg");
  await bench.view("Suite");
  await expect(bench.count).toHaveText("1 passed, 0 failed, of 1");
  await page.getByRole("combobox").selectOption("p.pl");
  await bench.query("p(X)");
  await expect(page.locator(".answer dl")).toHaveText("X =1");
});

test("what cannot be opened is refused on the command line @server", async ({ bench }) => {
  const { port } = new URL(await bench.serve({ "g.cfg": "S -> 'a'" }));
  for (const name of ["g.doc", "g.lex"]) bench.write(name, "text");
  bench.write("binary.cfg", Buffer.alloc(9));
  bench.write("huge.cfg", "#".repeat(17 << 20));
  for (const [words, reason] of [
    ["absent.cfg", "no such file"],
    [".", "is a folder"],
    ["g.doc", "cannot tell from its name"],
    ["g.lex", "needs a grammar"],
    ["binary.cfg", "binary file"],
    ["huge.cfg", "up to 16 MB"],
    [`--port ${port}`, "cannot listen"],
  ]) {
    const command = ["serve", "--no-open", ...words.split(" ")];
    const { status, stdout, stderr } = spawnSync(CIL, command, {
      cwd: bench.folder,
      encoding: "utf8",
      timeout: 60_000,
    });
    expect([status, stdout, stderr]).toEqual([2, "", expect.stringContaining(reason)]);
  }
});

test("every example of the gallery loads and runs", async ({ bench, page }) => {
  await bench.open({});
  await expect(page.getByRole("heading", { name: "Agreement and meaning" })).toBeVisible();
  for (const title of await page.getByRole("heading", { level: 3 }).allTextContents()) {
    await page.getByRole("heading", { name: title, exact: true }).click();
    await expect(bench.summary, title).toContainText("No problems");
    await expect(bench.count, title).toHaveText(/^\d+ (parse|answer)/);
    await page.getByRole("link", { name: "Examples" }).click();
  }
});
