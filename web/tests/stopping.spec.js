// Work that is stopped or abandoned really ends, and what it leaves on the page is true.

import { ENDLESS, PATIENT, expect, test } from "./workbench.js";

/** A program whose grammar never finishes with the word `slow`. */
const SLOW = `s --> [a].\ns --> [nap], { sleep(0.3) }.\ns --> [slow], { loop }.\n${ENDLESS}`;

for (const view of ["Sorts", "Unify"]) {
  test(`Stop in ${view} ends a query, and an edit does not start it again`, async ({ bench, page }) => {
    await bench.open({ "p.cil": `a < b.\n${ENDLESS}` }, PATIENT);
    await bench.query("write(began), loop");
    await expect(page.locator(".output")).toHaveText("began");
    await bench.view(view);
    await bench.button("Stop").click();
    await bench.expectBusy(false);
    await bench.view("Query");
    await expect(page.locator(".stopped:visible")).toContainText("Stopped.");
    await bench.editor.fill(`${ENDLESS}:- dynamic p/0.\n`);
    await expect(page.locator(".output")).toHaveCount(0);
    await expect(page.locator(".stopped:visible")).toContainText("Stopped.");
    await bench.expectBusy(false);
    await bench.button("Run again").click();
    await expect(page.locator(".output")).toHaveText("began");
  });
}

test("leaving a project, editing it, and closing the page each end its work", async ({ bench, page }) => {
  const run = async () => {
    await bench.query("write(began), repeat, fail");
    await expect(page.locator(".output")).toHaveText("began");
    await bench.expectBusy(true);
  };
  await bench.open({}, PATIENT);
  await page.getByRole("heading", { name: "Defaults" }).click();
  await run();
  await page.getByRole("link", { name: "Examples" }).click();
  await bench.expectBusy(false);
  await page.getByRole("heading", { name: "Defaults" }).click();
  await run();
  await bench.editor.fill("broken(");
  await bench.expectBusy(false);
  await bench.editor.fill("mended.");
  await expect(bench.summary).toHaveText("No problems");
  await run();
  await page.close();
  await bench.expectBusy(false);
});

test("a sentence and a directive can be stopped", async ({ bench, page }) => {
  await bench.open({ "p.pl": SLOW }, PATIENT);
  await bench.view("Parse");
  await bench.parse("a");
  await expect(bench.count).toHaveText("1 parse");
  await bench.parse("slow");
  await bench.button("Stop").click();
  await expect(bench.count).toHaveCount(0);
  await expect(bench.box("Sentence")).toBeFocused();
  await bench.expectBusy(false);
  await bench.parse("a");
  await expect(bench.count).toHaveText("1 parse");
  await bench.view("Query");
  await bench.editor.fill(`${ENDLESS}:- write(loading), loop.`);
  await bench.query("true");
  await expect(page.locator(".output")).toHaveText("loading");
  await bench.press("Escape");
  await bench.expectBusy(false);
});

test("loads that are abandoned end, and do not hold up the next @server", async ({ bench }) => {
  const api = `${await bench.serve({}, PATIENT)}api`;
  /** @type {(text: string, signal?: AbortSignal) => Promise<Response>} */
  const load = (text, signal) =>
    fetch(`${api}/load`, {
      method: "POST",
      body: JSON.stringify({ files: [{ name: "g.fcfg", text }] }),
      signal,
    });
  const rule = (/** @type {number} */ n) => `C${n}[F=?x, G=[H=v${n}]] -> C${n + 1}[F=?x] D[F=?x] | 'w${n}'\n`;
  const large = Array.from({ length: 50_000 }, (_, n) => rule(n)).join("");
  const abandoning = new AbortController();
  const loads = [1, 2, 3, 4].map(() => load(large, abandoning.signal).catch(() => "abandoned"));
  await bench.expectBusy(true);
  abandoning.abort();
  expect(await Promise.all(loads)).toEqual(Array(4).fill("abandoned"));
  // No workspace was made for the four.
  expect(await (await load("S -> 'a'")).json()).toMatchObject({ errors: 0, workspace: 1 });
  await bench.expectBusy(false);
});

test("a stopped suite says how many sentences have not run", async ({ bench, page }) => {
  await bench.open({ "p.pl": SLOW, "p.suite": "a\nnap\nslow\n*a\n" }, PATIENT);
  await bench.view("Suite");
  await bench.button("Failures only").click();
  await expect(bench.count).toHaveText("2 passed, 0 failed, 2 to run, of 4");
  await bench.press("Escape");
  await expect(bench.count).toHaveText("2 passed, 0 failed, 2 not run, of 4");
  await expect(page.getByText("2 sentences have not run.")).toBeVisible();
  await expect(page.getByText("Every sentence passes.")).toHaveCount(0);
  await bench.expectBusy(false);
});

test("the rows of a running suite stay in place under the pointer", async ({ bench, page }) => {
  await bench.open({ "p.pl": "s --> [_], { sleep(0.3) }.", "p.suite": `first\n${"*more\n".repeat(500)}` });
  await bench.view("Suite");
  await expect(page.locator("tr.fails").first()).toBeVisible();
  await page.locator("th").first().hover();
  await page.mouse.down();
  const row = await bench.button("first").elementHandle();
  await page.mouse.up();
  await page.waitForResponse("**/suite");
  expect(await row?.evaluate((element) => element.isConnected)).toBe(true);
  await page.locator("tr.fails .sentence").first().hover();
  await page.mouse.down();
  await page.waitForResponse("**/suite");
  await page.mouse.up();
  await expect(bench.box("Sentence")).toHaveValue("more");
});

test("what an endless query prints is shown while it runs, and stays", async ({ bench, page }) => {
  await bench.open({ "p.pl": ENDLESS }, PATIENT);
  await bench.query("between(1, inf, N), print(N), nl, fail");
  await expect(page.locator(".output")).toContainText("1\n2\n3\n");
  await bench.button("Stop").click();
  await expect(page.locator(".output")).toContainText("1\n2\n3\n");
  await bench.query("trace, loop");
  await expect(page.locator(".output")).toContainText(/^\s*Call.*loop/);
  await bench.button("Stop").click();
  await bench.query("notrace, write(done)");
  await expect(bench.count).toHaveText("1 answer");
  await expect(page.locator(".output")).not.toContainText("spin");
});

test("work that is begun on old results gives way to the load that follows an edit", async ({
  bench,
  page,
}) => {
  await bench.open({ "p.pl": `p(N) :- between(1, 10, N) ; loop.\n${ENDLESS}` }, PATIENT);
  await bench.query("p(N)");
  await expect(bench.count).toHaveText("10 answers so far");
  await page.route("**/load", async (route) => {
    await bench.button("More answers").click();
    await bench.expectBusy(true);
    await route.continue();
  });
  await bench.editor.fill("p(new).");
  await expect(bench.answers).toHaveText(["N =new"]);
  await bench.expectBusy(false);
});

test("a load that never ends can be stopped, and gives way to the next edit", async ({ bench }) => {
  await bench.open({ "p.pl": ENDLESS }, PATIENT);
  await bench.editor.fill(`${ENDLESS}term_expansion(p, _) :- loop.\np.\n`);
  await expect(bench.page.locator(".wait")).toContainText("Loading");
  await bench.expectBusy(true);
  await bench.button("Stop").click();
  await expect(bench.alert).toContainText("loading was stopped");
  await bench.expectBusy(false);
  await bench.button("Load again").click();
  await bench.expectBusy(true);
  await bench.editor.fill("p.");
  await expect(bench.summary).toHaveText("No problems");
  await bench.expectBusy(false);
});
