// Typed grammars: many files, types with constraints, and meanings.

import { example, expect, screenshot, test } from "./workbench.js";

const OWLS = example("grammars/owls.tdl");
const [TYPES, INSTANCES] = [OWLS.slice(0, OWLS.indexOf(":begin")), OWLS.slice(OWLS.indexOf(":begin"))];
const TOP = `:include "parts/types".\n:include "parts/extra".\n${INSTANCES}`;

test.afterEach(screenshot);

/**
 * @param {import("./workbench.js").Workbench} bench
 * @param {string} extra more types
 */
async function openInParts(bench, extra) {
  bench.write("parts/types.tdl", TYPES);
  bench.write("parts/extra.tdl", extra);
  await bench.open({ "top.tdl": TOP });
}

test("a typed parse has a derivation, an MRS and a DMRS, and its suite runs", async ({ bench, page }) => {
  const [choice, form] = [
    page.getByRole("combobox", { name: "Form under the tree" }),
    page.locator(".form:visible"),
  ];
  await bench.open({});
  await page.getByRole("heading", { name: "Owls, in HPSG" }).click();
  await bench.view("Suite");
  await expect(bench.count).toHaveText(/^\d+ passed, 0 failed, of \d+$/);
  await bench.view("Parse");
  await expect(page.locator(".lines .l").first()).toHaveText("CASE");
  await choice.selectOption("Derivation");
  await expect(form).toContainText('"chase"');
  await choice.selectOption("MRS");
  await expect(form).toContainText(/RELS:.*_chase_v/s);
  await bench.parse("the owl hoots");
  await expect(form).toContainText(/_hoot_v/);
  await choice.selectOption("DMRS");
  await expect(form.locator("svg")).toContainText("ARG1");
  expect(await bench.download(bench.button("Download the picture"))).toMatch(/^<svg .*_hoot_v/s);
});

test("a typed failure is explained, and its constituents and entries unify", async ({ bench, page }) => {
  await bench.open({ "owls.tdl": OWLS });
  await bench.view("Unify");
  await bench.button("Two that unify").click();
  await expect(bench.count).toHaveText("They unify");
  await bench.unify("np & [ HEAD.CASE nom ]", "[ HEAD [ CASE acc ] ]");
  await expect(page.locator(".reason:visible")).toHaveText(/^HEAD.CASEnom against acc$/);
  await bench.unify("owl", "finch");
  await expect(page.locator(".reason:visible")).toContainText('"finch"');
  await bench.view("Parse");
  await bench.parse("these owl hoots");
  await expect(page.locator(".why .lead").first()).toContainText("NUM");
  await bench.button("Pick").first().click();
  await bench.button("Pick").first().click();
  await expect(bench.count).toHaveText("They unify");
  await bench.view("Parse");
});

test("every file of a typed grammar is opened, checked and saved as it is", async ({ bench, page }) => {
  const extra = "cafe\u0301 := *top*.\n";
  await openInParts(bench, `${extra}broken := missing.\n`);
  await expect(page.locator(".sources .tab")).toHaveText(["top.tdl", "types.tdl", "extra.tdl"]);
  await bench.button("Go to line 2").click();
  await expect(bench.box("Text of extra.tdl")).toHaveValue(`${extra}broken := missing.\n`);
  await bench.editor.fill(`${extra}mended := cafe\u0301.\n`);
  await bench.save("extra.tdl");
  expect(bench.read("parts/extra.tdl")).toBe(`${extra}mended := cafe\u0301.\n`);
  await bench.parse("the owl hoots");
  await expect(bench.count).toHaveText("1 parse");

  // A file that is no longer included plays no part, and one that is not open cannot be reached.
  bench.write("parts/new.tdl", "secret := *top*.\n");
  await bench.editor.fill("broken");
  await page.getByTitle("top.tdl").click();
  await bench.editor.fill(TOP.replace("parts/extra", "parts/new"));
  await expect(bench.alert).toContainText("new.tdl");
  await bench.editor.fill(TOP.replace(':include "parts/extra".', ""));
  await expect(bench.alert).toHaveCount(0);
});

test("one of many files is chosen from a list", async ({ bench, page }) => {
  const names = [..."jihgfedcba"];
  for (const name of names) bench.write(`parts/${name}.tdl`, `${name}-type := *top*.\n`);
  await openInParts(bench, names.map((name) => `:include "${name}".\n`).join(""));
  const chooser = page.getByRole("combobox", { name: "Go to a file" });
  await expect(chooser.locator("option").first()).toHaveText("a.tdl");
  await chooser.selectOption({ label: "c.tdl" });
  await expect(bench.box("Text of c.tdl")).toHaveValue("c-type := *top*.\n");
  await page.getByTitle("top.tdl").click();
  await expect(chooser).toHaveValue("top.tdl");
});

test("thousands of types are searched, with their constraints and bounds", async ({ bench, page }) => {
  const many = Array.from({ length: 2000 }, (_, at) => `t${at + 1} := t${Math.floor(at / 10)}.\n`);
  await openInParts(bench, `t0 := *top*.\n${many.join("")}`);
  await bench.view("Sorts");
  await expect(bench.count).toHaveText(/^2,\d{3} sorts, \d+ shown$/);
  /** @param {string} name */
  const choose = async (name) => {
    await page.getByRole("searchbox").fill(name);
    await bench.press("Enter");
    await expect(bench.side.getByRole("heading")).toContainText(name);
  };
  await choose("plural-verb");
  await choose("singular-verb");
  await expect(bench.side.locator("dd")).toHaveText([/^None/, "present-verb"]);
  await choose("inflection");
  await choose("past-verb");
  await expect(bench.side.locator("dd")).toHaveText(["past-verb", "inflection"]);
  await choose("plural-noun");
  await expect(bench.side.locator("pre")).toContainText("plural-noun := inflection &");
  await expect(bench.fields().filter({ hasText: /^INFLECTED\+$/ })).toBeVisible();
  await bench.side.getByRole("button", { name: /^types\.tdl:/ }).click();
  await expect(page.locator(".shown:visible")).toContainText("plural-noun :=");
});

test("an explanation says which stem was nearly right, and which order would parse", async ({
  bench,
  page,
}) => {
  const reasons = page.locator(".reason:visible");
  await bench.open({ "owls.tdl": OWLS });
  await bench.parse("the finhces hoot");
  await expect(reasons.last()).toContainText('is the stem "finch" + noun-pl');
  await bench.parse("hoots the owl");
  await expect(reasons.last()).toContainText("in the order the owl hoots");
  await bench.button("Try it").first().click();
  await expect(bench.count).toHaveText(/^1 parse/);
});
