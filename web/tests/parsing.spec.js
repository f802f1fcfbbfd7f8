import { AGREEMENT, example, expect, test } from "./workbench.js";

const AMBIGUOUS = "the dog sees the dogs near the park";

test("a sentence gives its count, its trees and their matrices", async ({ bench, page }) => {
  await bench.open({ "g.fcfg": AGREEMENT });
  await bench.parse(AMBIGUOUS);
  await expect(bench.count).toHaveText("2 parses");
  const attachment = page.getByRole("button", { name: /^(NP: the dogs near the park|VP: sees the dogs)$/ });
  const first = await attachment.getAttribute("aria-label");
  await bench.button("Next parse").click();
  await expect(bench.box("Number of the parse")).toHaveValue("2");
  await expect(attachment).not.toHaveAttribute("aria-label", `${first}`);

  await bench.button("Det: the").first().click();
  await expect(bench.fields()).toHaveText([/^AGR/, "NUMsg", "PER3"]);
  await bench.button("AGR").click();
  await expect(bench.fields()).toHaveText(["AGR1…"]);
  await bench.button("N: dog").click();
  await expect(bench.side.getByRole("heading")).toHaveText("N dog");
  await expect(bench.button("AGR")).toHaveAttribute("aria-expanded", "false");
  await bench.button("AGR").click();
  await expect(bench.fields()).toHaveCount(3);
});

test("a tag lights up all that share it", async ({ bench, page }) => {
  await bench.open({ "g.fcfg": AGREEMENT });
  await bench.parse("the dog sees the dogs");
  await bench.button("N: dogs").click();
  await bench.side.locator(".tag").hover();
  await expect(page.locator(".part.lit")).toHaveText(["NP", "Det", "N"]);
  await bench.button("Matrices").click();
  await page.locator("svg [data-tag='1']").first().hover();
  await expect(page.locator("svg [data-tag].lit")).toHaveText(["1", "1", "1", "1", "1"]);
  await expect(bench.side.locator(".tag")).toHaveText("2");
  await expect(bench.side.locator(".lit")).toHaveCount(0);
});

test("two parses are marked where they differ", async ({ bench, page }) => {
  await bench.open({ "g.fcfg": AGREEMENT });
  await bench.parse(AMBIGUOUS);
  await bench.button("Compare").click();
  await expect(page.locator(".part.only")).toHaveCount(2);
  const names = await page.locator(".part.only").evaluateAll((parts) => parts.map((part) => part.ariaLabel));
  expect(names.sort()).toEqual(["NP: the dogs near the park", "VP: sees the dogs"]);
  await expect(page.locator(".part.varies")).toHaveText(["VP", "VP"]);
  await page.locator(".part.varies").first().click();
  await expect(bench.fields(".varies")).toHaveCount(2);
  expect((await bench.fields(".varies").allTextContents()).sort()).toEqual(["ATno", "ATyes"]);
});

test("a comparison of tall trees opens where they differ", async ({ bench, page }) => {
  await bench.open({ "g.cfg": "S -> 'a' S | B | C\nB -> 'b'\nC -> 'b'\n" });
  await bench.parse(`${"a ".repeat(30)}b`);
  await bench.button("Compare").click();
  for (const at of [0, 1]) await expect(page.locator(".part.only").nth(at)).toBeInViewport();
});

test("the side panel widens for a deep matrix", async ({ bench }) => {
  await bench.open({ "g.fcfg": "S[FIRST=[SECOND=[THIRD=[FOURTH=value]]]] -> 'a'\n" });
  await bench.parse("a");
  await expect(bench.side.getByText("value")).toBeInViewport({ ratio: 1 });
});

test("a node leads to its rule, in whichever file that is", async ({ bench, page }) => {
  await bench.open({ "de.grm": example("grammars/german.grm"), "de.lex": example("grammars/german.lex") });
  await bench.parse("der Hund schläft");
  await bench.button("word schläft").click();
  await bench.side.getByRole("button", { name: /^de\.lex:/ }).click();
  await expect(bench.box("Text of de.lex")).toBeFocused();
  await expect(page.locator(".shown:visible")).toHaveText("\\w schläft");
});

test("a failure is explained, and its constituents can be unified", async ({ bench, page }) => {
  await bench.open({ "g.fcfg": AGREEMENT });
  await bench.parse("these dog barks");
  await expect(bench.count).toHaveText("No parse");
  await expect(page.locator(".reason").first()).toContainText("NP → Det N fails on these dog g.fcfg:3");
  await expect(page.locator(".reason li")).toHaveText([/AGR\.NUM ispl.*these.*:8/, /butsg.*dog.*:9/]);
  await expect(page.locator(".part.piece")).toHaveText(["Det", "N", "VP, V"]);
  await expect(bench.fields(".clashes")).toHaveText("NUMpl");

  await bench.button("Pick").click();
  await bench.button("N: dog").click();
  await expect(bench.side.getByRole("heading")).toHaveText("N dog");
  await bench.button("Pick").click();
  await expect(bench.fields(".clashes")).toHaveText(["NUMpl", "NUMsg"]);
  await expect(bench.fields(".leads")).toHaveText([/^AGR/, /^AGR/]);
});

test("unknown words and slips come with their cures", async ({ bench, page }) => {
  await bench.open({ "g.fcfg": AGREEMENT });
  await bench.parse("the dog braks");
  await bench.button("barks").click();
  await expect(bench.count).toHaveText("1 parse");
  await bench.parse("the the dog barks");
  await expect(page.locator(".reason")).toContainText("It parses without the");
  await bench.button("Try it").first().click();
  await expect(bench.box("Sentence")).toHaveValue("the dog barks");
  await bench.parse("The dog barks");
  await bench.button("ignore capitals").click();
  await expect(bench.count).toHaveText("1 parse");
  await bench.parse("The dog barks.");
  await bench.button("split off punctuation").click();
  await expect(bench.count).toHaveText("1 parse");

  await bench.button("Options").click();
  await bench.enter("Start category", "NP");
  await expect(bench.count).toHaveText("No parse");
});

test("typed records unify, or clash at a path that is marked in both", async ({ bench, page }) => {
  await bench.open({ "g.fcfg": AGREEMENT });
  await bench.view("Unify");
  await bench.button("Two that unify").click();
  await expect(page.getByRole("figure", { name: "result" })).toContainText("AGR1NUMsgPER3SUBJAGR1CASEnom");
  await bench.box("Second record").fill("[SUBJ=[AGR=[NUM=pl]]]");
  await expect(bench.count).toHaveText("1 clash");
  // In the first record, the path goes through a tag.
  await expect(bench.fields(".clashes")).toHaveText(["NUMsg", "NUMpl"]);
  await bench.box("Second record").fill("[SUBJ=");
  await expect(bench.box("Second record")).toHaveAttribute("aria-invalid", "true");
  await expect(bench.box("First record")).toHaveAttribute("aria-invalid", "false");
});

test("any of a billion billion parses can be reached", async ({ bench, page }) => {
  await bench.open({ "g.cfg": "S -> S S | 'a'" });
  await bench.parse("a ".repeat(37));
  await expect(bench.count).toHaveText("11,959,798,385,860,453,492 parses");
  await bench.button("Previous parse").click();
  await expect(bench.box("Number of the parse")).toHaveValue("11959798385860453492");
  await bench.enter("Number of the parse", "30,000");
  await expect(bench.box("Number of the parse")).toHaveValue("30000");
  await expect(page.locator(".part.word:visible")).toHaveCount(37);
});

test("the likeliest parse comes first", async ({ bench, page }) => {
  await bench.open({ "g.pcfg": "S -> A [0.25] | B [0.75]\nA -> 'x' [1.0]\nB -> 'x' [1.0]" });
  await bench.parse("x");
  await expect(page.locator(".overlay:visible")).toContainText("probability 0.750");
  await expect(bench.button("B: x")).toBeVisible();
});

test("a suite shows its failures first, and follows the grammar", async ({ bench, page }) => {
  bench.write("g.suite", "1: the dog barks\n*the dog bark\n# a comment\nthe cat barks\n");
  await bench.open({ "g.fcfg": AGREEMENT });
  await bench.view("Suite");
  await expect(bench.count).toHaveText("2 passed, 1 failed, of 3");
  await expect(page.locator("tbody tr").first().locator("td")).toHaveText([
    "fail",
    "the cat barks",
    "at least 1",
    "0",
    "g.suite:4",
  ]);
  await bench.editor.fill(`${AGREEMENT}N -> 'cat'`);
  await expect(bench.count).toHaveText("3 passed, 0 failed, of 3");
  await bench.button("the dog bark").click();
  await expect(bench.count).toHaveText("No parse");
});

test("trees, matrices and charts are exported as SVG and LaTeX", async ({ bench }) => {
  await bench.open({ "g.fcfg": AGREEMENT });
  await bench.parse("the dog barks");
  expect(await bench.export("tree", "SVG")).toMatch(/^<svg .*>barks<.*<\/svg>\n$/s);
  expect(await bench.export("tree", "LaTeX")).toMatch(/\\begin{forest}.*barks.*\\end{document}/s);
  await bench.button("N: dog").click();
  expect(await bench.export("matrix", "LaTeX")).toContain("{NUM} & {sg}");
  await bench.button("AGR").click();
  expect(await bench.export("matrix", "SVG")).toMatch(/^(?!.*NUM).*>AGR<.*>…</s);
  await bench.button("Chart").click();
  expect(await bench.export("chart", "SVG")).toContain(">VP, V<");
  expect(await bench.export("chart", "LaTeX")).toMatch(/\\begin{tikzpicture}.*\\textbf{VP, V}/s);
});

test("each card of a comparison exports what it shows, and a fold hides no difference", async ({ bench }) => {
  await bench.open({ "g.fcfg": "%start S\nS[SEM=[REL=one]] -> 'a'\nS[SEM=[REL=two]] -> 'a'\n" });
  await bench.parse("a");
  await bench.button("Compare").click();
  await expect(bench.fields(".varies")).toHaveText([/^REL/, /^REL/]);
  await bench.button("SEM").last().click();
  await expect(bench.fields(".varies")).toHaveText([/^REL/, "SEM…"]);
  expect(await bench.export("matrix", "SVG")).toMatch(/^(?!.*…).*>REL</s);
});

test("parses that differ only in sharing are marked", async ({ bench, page }) => {
  await bench.open({
    "g.fcfg": "S -> X\nX[A=(1)[N=1], B->(1), C=[N=1]] -> 'a'\nX[A=[N=1], B=[N=1], C=[N=1]] -> 'a'\n",
  });
  await bench.parse("a");
  await bench.button("Compare").click();
  await bench.button("X: a").first().click();
  await expect(bench.fields(".varies")).toHaveText([/^A/, /^B/, /^A/, /^B/]);
  await expect(page.locator(".part.varies")).toHaveText(["X", "X"]);
});

test("constituents with formulas can be picked from the chart", async ({ bench, page }) => {
  await bench.open({ "dogs.fcfg": example("grammars/dogs.fcfg") });
  await bench.parse("these dog barks");
  for (const word of ["these", "dog"]) {
    await page.getByRole("button", { name: new RegExp(`: ${word}$`) }).click();
    await expect(bench.side.getByRole("heading").last()).toContainText(word);
    await bench.button("Pick").last().click();
  }
  await expect(page.locator(".reason:visible")).toContainText(/NUM.*pl against sg/);
});

test("an explanation shows the part of a long value that clashes", async ({ bench, page }) => {
  await bench.open({ "de.grm": example("grammars/german.grm"), "de.lex": example("grammars/german.lex") });
  await bench.parse("der Hund sieht");
  await expect(bench.count).toHaveText("No parse");
  await expect(page.locator(".why .clashing").last()).toContainText("object=[head=[case=acc]");
});

test("a suite tells of a start category that was set in Parse", async ({ bench, page }) => {
  await bench.open({ "g.fcfg": AGREEMENT, "g.suite": "the dog barks\n" });
  await bench.button("Options").click();
  await bench.enter("Start category", "NP");
  await bench.press("Escape");
  await bench.view("Suite");
  await expect(bench.count).toHaveText("0 passed, 1 failed, of 1");
  await expect(page.locator(".options:visible")).toContainText("Sentences are parsed as NP.");
  await bench.button("Reset the options").click();
  await expect(bench.count).toHaveText("1 passed, 0 failed, of 1");
});

test("while there is an error, the last results stay, greyed, and can be explored", async ({
  bench,
  page,
}) => {
  await bench.open({ "g.fcfg": AGREEMENT });
  await bench.parse(AMBIGUOUS);
  await expect(bench.count).toHaveText("2 parses");
  await bench.editor.fill(`${AGREEMENT}N[`);
  await expect(bench.alert).toContainText("Nothing can run");
  await expect(page.locator(".stage:visible")).toHaveCSS("opacity", "0.45");
  await bench.button("Next parse").click();
  await expect(bench.box("Number of the parse")).toHaveValue("2");
  await bench.button("Chart").click();
  await expect(page.getByRole("group", { name: "Chart" })).toBeVisible();
  await bench.parse("the dog barks");
  await expect(bench.count).toHaveText("2 parses");
  await bench.editor.fill(AGREEMENT);
  await expect(bench.count).toHaveText("1 parse");
  await expect(page.locator(".stage:visible")).toHaveCSS("opacity", "1");
});

test("the flags of the command line reach the page, and a neighbour is downloaded", async ({
  bench,
  page,
}) => {
  bench.write("g.fcfg.suite", "The dog.\n");
  await bench.open({ "g.fcfg": AGREEMENT }, ["--start", "NP", "--tokenize", "--ignore-case"]);
  await bench.view("Suite");
  await expect(bench.count).toHaveText("1 passed, 0 failed, of 1");
  await bench.button("g.fcfg.suite").click();
  await bench.editor.fill("a\n".repeat(1001));
  // On a busy machine a thousand sentences take longer than one wait allows, so they are awaited in parts.
  const done = async () =>
    Number((await bench.count.textContent())?.match(/([\d,]+) failed/)?.[1].replace(",", ""));
  for (let count = 100; count <= 1000; count += 100) await expect.poll(done).toBeGreaterThanOrEqual(count);
  await expect(page.getByText("1 more result is not listed.")).toBeVisible();
  await expect(page.locator("tbody tr")).toHaveCount(1000);
  expect(await bench.download("Control+s")).toBe("a\n".repeat(1001));
  expect(bench.read("g.fcfg.suite")).toBe("The dog.\n");
});

test("a large matrix starts with its deeper levels folded, but for what is marked", async ({
  bench,
  page,
}) => {
  /** @type {(value: string) => string} */
  const record = (value) => `[${[..."ABCDEFGH"].map((label) => `${label}=${value}`).join(", ")}]`;
  await bench.open({ "g.fcfg": `S${record(record("1"))} -> 'a'\n` });
  await bench.parse("a");
  await expect(bench.fields()).toHaveCount(8);
  await bench.button("B").click();
  await expect(bench.fields()).toHaveCount(16);
  expect((await bench.export("matrix", "SVG")).match(/…/g)).toHaveLength(7);
  await bench.view("Unify");
  await bench.unify(record(record("1")), "[H=[A=2]]");
  await expect(bench.fields(".clashes")).toHaveText(["A1", "A2"]);
  await expect(page.getByRole("figure", { name: "first" }).locator(".field")).toHaveCount(16);
});
