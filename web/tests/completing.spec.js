import { expect, test } from "./workbench.js";

test("the sentence box offers the words that can come next", async ({ bench, page }) => {
  const grammar = "S -> N[NUM=?n] V[NUM=?n]\nN[NUM=pl] -> 'dogs' | 'ducks' | '<b>'\nN[NUM=sg] -> 'Kim'\n";
  await bench.open({ "g.fcfg": `${grammar}V[NUM=pl] -> 'bark'\nV[NUM=sg] -> 'barks'\n` });
  const [box, row] = [bench.box("Sentence"), page.getByRole("group", { name: "Next words" })];
  await box.fill(" ");
  await expect(row.getByRole("button")).toHaveText(["<b>", "Kim", "dogs", "ducks"]);
  await box.fill("D");
  await expect(row.getByRole("button")).toHaveText(["dogs", "ducks"]);
  await row.getByRole("button", { name: "dogs" }).click();
  await expect(row.getByRole("button")).toHaveText(["bark"]);
  await row.getByRole("button").click();
  await expect(box).toHaveValue("dogs bark ");
  await expect(row).toHaveText("the sentence may end here");
  await page.keyboard.press("Enter");
  await expect(bench.count).toHaveText("1 parse");
  await expect(row).toBeHidden();
  await box.fill("Kim Kim");
  await expect(row).toHaveText("no sentence begins like this");
});
