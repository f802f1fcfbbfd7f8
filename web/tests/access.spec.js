import axe from "axe-core";
import { AGREEMENT, expect, test } from "./workbench.js";

test("a parse can be explored by keyboard alone", async ({ bench, page }) => {
  /** @param {string} keys */
  const press = async (keys) => {
    for (const key of keys.split(" ")) await page.keyboard.press(key);
  };
  /** @param {import("@playwright/test").Locator} target */
  const tabTo = async (target) => {
    await expect(target).toBeVisible();
    for (let tabs = 0; tabs < 15 && !(await target.evaluate((it) => it.matches(":focus"))); tabs++)
      await press("Tab");
    await expect(target).toBeFocused();
  };
  await bench.open({ "g.fcfg": AGREEMENT });
  await page.keyboard.type("the dog sees the dogs near the park\n");
  await tabTo(page.locator(".part").first());
  await press("ArrowDown ArrowDown ArrowRight");
  await expect(bench.side.getByRole("heading")).toHaveText("N dog");
  await press("]");
  await expect(bench.box("Number of the parse")).toHaveValue("2");
  await expect(bench.button("N: dog")).toBeFocused();

  await tabTo(bench.button("AGR"));
  await press("Enter Tab");
  await expect(bench.fields()).toHaveText(["AGR1…"]);
  await expect(page.locator(".part.lit").first()).toHaveText("NP");
  await press("r");
  await expect(bench.editor).toBeFocused();
  await expect(page.locator(".shown")).toContainText("'dog'");
  await press("Escape");
  await page.keyboard.type("the dog barks\n");
  await expect(bench.count).toHaveText("1 parse");
  await press("ArrowUp Enter");
  await expect(bench.count).toHaveText("2 parses");
});

for (const [colorScheme, paper, other] of /** @type {const} */ ([
  ["light", "rgb(255, 255, 255)", "rgb(22, 24, 29)"],
  ["dark", "rgb(22, 24, 29)", "rgb(255, 255, 255)"],
])) {
  test(`every view passes axe's checks of roles and contrast in ${colorScheme}`, async ({
    bench,
    page,
    browserName,
  }) => {
    test.skip(browserName === "firefox" && colorScheme === "dark", "Firefox cannot be told to prefer dark");
    /** @param {string} count what the view says once it is ready */
    const audit = async (count) => {
      await expect(bench.count).toContainText(count);
      const { violations } = /** @type {axe.AxeResults} */ (await page.evaluate("axe.run()"));
      expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
    };
    await page.emulateMedia({ colorScheme });
    await bench.open({
      "g.fcfg": AGREEMENT,
      "g.suite": "the dog barks\nthe dog",
      "p.cil": "a < b.\np({x/1}).",
    });
    await page.evaluate(axe.source);
    await bench.parse("the dog sees the dogs near the park");
    await bench.button("Compare").click();
    await audit("2 parses");
    await bench.parse("these dog barks");
    await audit("No parse");
    await bench.view("Unify");
    await bench.button("Two that clash").click();
    await audit("1 clash");
    await bench.view("Suite");
    await audit("1 failed");
    await page.getByRole("combobox").selectOption("p.cil");
    await bench.query("p(X)");
    await audit("1 answer");
    await bench.view("Sorts");
    await audit("2 sorts");

    await expect(page.locator("html")).toHaveCSS("background-color", paper);
    await bench.button("Switch between light and dark").click();
    await page.reload();
    await expect(page.locator("html")).toHaveCSS("background-color", other);
  });
}
