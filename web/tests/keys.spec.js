// The keys, and where the focus goes.

import { AGREEMENT, expect, test } from "./workbench.js";

test("straight after Enter, the keys of a view work in its box", async ({ bench, page }) => {
  await bench.open({ "g.fcfg": AGREEMENT, "p.pl": "p." });
  await bench.parse("the dog sees the dogs near the park");
  await expect(bench.count).toHaveText("2 parses");
  await bench.press("]");
  await expect(bench.box("Number of the parse")).toHaveValue("2");
  await bench.press("[");
  await expect(bench.box("Number of the parse")).toHaveValue("1");
  await page.keyboard.type(" ]");
  await expect(bench.box("Sentence")).toHaveValue(/park ]$/);

  await page.getByRole("combobox").selectOption("p.pl");
  await bench.query("between(1, 25, N)");
  await expect(bench.button("More answers")).toBeVisible();
  await bench.press(";");
  await expect(bench.count).toHaveText("20 answers so far");
  await bench.press("Tab Tab");
  await expect(bench.button("More answers")).toBeFocused();
  await bench.press("Enter");
  await expect(bench.count).toHaveText("25 answers");
  await expect(bench.box("Query")).toBeFocused();
  await expect(bench.box("Query")).toHaveValue("between(1, 25, N)");
});

test("the focus stays on the page when its control goes", async ({ bench, page }) => {
  await bench.open({});
  await page.getByRole("heading", { name: "Agreement and meaning" }).click();
  await bench.button("every dog barks").press("Enter");
  await expect(bench.box("Sentence")).toBeFocused();
  await bench.view("Unify");
  await bench.button("Two that clash").press("Enter");
  await expect(bench.box("First record")).toBeFocused();
  await bench.view("Parse");
  await bench.press("/");
  await expect(bench.box("Sentence")).toBeFocused();
});

test("a picture is zoomed by keys and by the wheel", async ({ bench, page }) => {
  await bench.open({ "g.fcfg": AGREEMENT });
  await bench.parse("the dog barks");
  await bench.button("N: dog").click();
  const width = async () => Number(await page.locator(".canvas:visible > svg").getAttribute("width"));
  const fitted = await width();
  await bench.press("+");
  expect(await width()).toBeGreaterThan(fitted);
  await bench.press("- -");
  expect(await width()).toBeLessThan(fitted);
  await bench.press("0");
  expect(await width()).toBe(fitted);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -100);
  await page.keyboard.up("Control");
  await expect.poll(width).toBeGreaterThan(fitted);
});

test("the number of a parse is a whole number that can be reached", async ({ bench, page }) => {
  await bench.open({ "g.pcfg": "S -> S S [0.5] | 'a' [0.5]" });
  await bench.parse("a ".repeat(13));
  await expect(bench.count).toHaveText("208,012 parses");
  const number = bench.box("Number of the parse");
  for (const [typed, notice] of [
    ["1.5", "a whole number"],
    ["100001", "Only the 100,000 likeliest"],
  ]) {
    await bench.enter("Number of the parse", typed);
    await expect(page.locator(".toasts")).toContainText(notice);
    await expect(number).toHaveValue("1");
  }
  await bench.button("Previous parse").click();
  await bench.button("Next parse").click();
  await expect(number).toHaveValue("2");
  await expect(bench.alert).toHaveCount(0);
});
