// The Generate view: paraphrases, translations, and meanings that are typed.

import { example, expect, screenshot, test } from "./workbench.js";

const GRAMMARS = {
  "dogs.fcfg": example("grammars/dogs.fcfg"),
  "perros.fcfg": example("grammars/perros.fcfg"),
};

test.afterEach(screenshot);

test("a parsed sentence is paraphrased, and translated with another project", async ({ bench, page }) => {
  const firstSentences = page.locator(".realised li:first-child");
  await bench.open(GRAMMARS);
  await bench.parse("Kim sees the dog near the park");
  await bench.view("Generate");
  await expect(bench.count).toHaveText("2 meanings");
  await expect(page.locator(".realised").first()).toContainText("Kim sees these dogs near the park");
  await page
    .getByRole("combobox", { name: "Grammar to generate with" })
    .selectOption("Translate: perros.fcfg");
  await expect(firstSentences).toHaveText(Array(2).fill("Kim ve al perro cerca del parque"));
});

test("a meaning can be edited, and one without a sentence says why", async ({ bench, page }) => {
  await bench.open(GRAMMARS);
  await bench.view("Generate");
  await bench.enter("Sentence or meaning", "Kim barks");
  await bench.button("Edit").click();
  await expect(bench.box("Sentence or meaning")).toHaveValue("bark(kim)");
  await bench.enter("Sentence or meaning", "see(kim,kim)");
  await expect(page.locator(".realised li")).toHaveText(["Kim sees Kim"]);
  await bench.enter("Sentence or meaning", "barks(kim)");
  await expect(page.locator(".remark")).toContainText("no entry or rule has barks");
});
