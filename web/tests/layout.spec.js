// Small windows, and many files.

import { AGREEMENT, NO_SCREENSHOTS, example, expect, screenshot, test } from "./workbench.js";

test.afterEach(screenshot);

/** @param {import("@playwright/test").Locator} element */
const heightOf = async (element) => (await element.boundingBox())?.height;

test("every view's tab can be read at 480 px", async ({ bench, page }) => {
  await page.setViewportSize({ width: 480, height: 800 });
  await bench.open({});
  await page.getByRole("heading", { name: "A family of sorts" }).click();
  await bench.query("person(child{name/_My_name}), X = a_b");
  await expect(bench.count).toHaveText("2 answers");
  for (const control of await page.locator("header button, header a").all()) {
    await expect(control).toBeInViewport({ ratio: 0.99 });
    await control.click({ trial: true });
  }
});

test("an underscore can be seen in the query box", async ({ bench, browserName }) => {
  test.skip(browserName === NO_SCREENSHOTS);
  await bench.open({ "p.pl": "p." });
  /** @param {string} text */
  const picture = async (text) => {
    await bench.box("Query").fill(text);
    await bench.box("Query").blur();
    return bench.box("Query").screenshot();
  };
  expect((await picture("a b")).equals(await picture("a_b"))).toBe(false);
});

test("the editor keeps some lines at 640 by 600", async ({ bench, page }) => {
  await page.setViewportSize({ width: 640, height: 600 });
  await bench.open({ "g.fcfg": AGREEMENT });
  await bench.editor.fill(`${AGREEMENT}${"A[=\n".repeat(9)}`);
  bench.write("g.fcfg", "S -> 'a'");
  await expect(bench.button("Take theirs")).toBeVisible();
  await expect(bench.summary).toContainText("errors");
  await expect(page.locator(".viewport")).toBeInViewport({ ratio: 0.99 });
  expect(await heightOf(page.locator(".viewport"))).toBeGreaterThan(70);
});

test("two parses can be compared at 1366 by 650", async ({ bench, page }) => {
  await page.setViewportSize({ width: 1366, height: 650 });
  await bench.open({ "g.fcfg": example("grammars/dogs.fcfg") });
  await bench.parse("Kim sees the dog near the park");
  await bench.button("Compare").click();
  await expect(page.locator(".canvas:visible")).toHaveCount(2);
  for (const canvas of await page.locator(".canvas:visible").all())
    expect(await heightOf(canvas)).toBeGreaterThan(240);
});

test("each of many files can be reached", async ({ bench, page }) => {
  const names = Array.from({ length: 8 }, (_, number) => `part-of-the-program-${number}.pl`);
  await bench.open(Object.fromEntries(names.map((name, number) => [name, `p${number}.`])));
  for (const name of names) await expect(bench.button(name)).toBeInViewport({ ratio: 0.9 });
  await bench.button(names[7]).click();
  await expect(bench.editor).toHaveValue("p7.");
  await expect(page.locator(".tab[aria-current=true]")).toHaveText(names[7]);
});
