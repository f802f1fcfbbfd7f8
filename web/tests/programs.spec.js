import { expect, test } from "./bench.js";

const SORTS = "{girl, woman} < female.\n{girl, woman, man} < human.\nrock < thing.\nhuman < thing.\n";

test("a query gives its answers ten at a time, with what it prints", async ({ bench, page }) => {
  await bench.open({ "p.pl": ":- dynamic seen/1.\nsquare(N, S) :- between(1, 12, N), S is N * N.\n" });
  await bench.query("square(N, S)");
  await expect(bench.count).toHaveText("10 answers so far");
  await bench.button("More answers").click();
  await expect(bench.count).toHaveText("12 answers");
  await expect(page.locator(".answer dl").last()).toHaveText("N =12S =144");
  await bench.query("assertz(seen([a, 'B'])), write(hello)");
  await expect(page.locator(".output")).toHaveText("hello");
  await bench.query("?- seen(X).");
  await expect(page.locator(".answer dl")).toHaveText("X =[a, 'B']");
  await bench.query("square(13, _)");
  await expect(bench.count).toHaveText("No answer");
  await bench.query("sqaure(1, S)");
  await expect(page.getByRole("alert")).toContainText("square/2");
});

test("an answer has matrices, tags and the goals that wait", async ({ bench, page }) => {
  await bench.open({ "p.cil": "ring(X#{name/N, next/X}, N).\n" });
  await expect(page.locator(".lines .l")).toHaveText(["name", "next"]);
  await bench.query("ring(R, N), freeze(N, print(N))");
  await expect(page.locator(".answer .matrix")).toHaveText(["1nameNnext1", "freeze(N, print(N))"]);
  await page.locator(".tag").last().hover();
  await expect(page.locator(".tag.lit")).toHaveCount(2);
  expect(await bench.export("answer", "LaTeX")).toContain("{next} & \\tag{1}");

  await bench.view("Unify");
  await bench.button("Two that clash").click();
  await expect(bench.fields(".clashes")).toHaveText(["numsg", "numpl"]);
});

test("a query follows edits to any of the program's files", async ({ bench, page }) => {
  await bench.open({
    "app/main.pl": ":- use_module('../lib/words').\n:- include(part).\nboth(W, P) :- word(W), part(P).\n",
    "lib/words.pl": ":- module(words, [word/1]).\nword(one).\n",
    "app/part.pl": "part(a).\n",
  });
  await bench.query("both(W, P)");
  await expect(page.locator(".answer dl")).toHaveText(["W =oneP =a"]);
  await bench.button("part.pl").click();
  await bench.editor.fill("part(b).\n");
  await expect(page.locator(".answer dl")).toHaveText(["W =oneP =b"]);
  await bench.editor.fill("part(b\n");
  await expect(bench.summary).toHaveText("1 error");
});

test("the lattice shows what is above and below a sort, and the bounds of two", async ({ bench, page }) => {
  await bench.open({ "p.ig": SORTS });
  await bench.view("Sorts");
  await expect(bench.count).toHaveText("7 sorts");
  await bench.button("female").click();
  await expect(page.locator(".part.related")).toHaveCount(4);
  await page.getByRole("searchbox").fill("HUM");
  await page.keyboard.press("Enter");
  await expect(bench.side.locator("dd")).toHaveText(["female&human", "@"]);
  await expect(page.locator(".part.bound")).toHaveText(["@", "female&human"]);
  await bench.button("rock").click();
  await bench.button("man").click();
  await expect(bench.side.locator("dd")).toHaveText([/^None/, "thing"]);
  expect(await bench.export("lattice", "SVG")).toContain(">female&amp;human<");
  expect(await bench.export("lattice", "LaTeX")).toContain("\\textit{female\\&human}");
});

test("a large lattice is panned and searched a part at a time", async ({ bench, page }) => {
  const statements = Array.from({ length: 2999 }, (_, at) => `s${at + 1} < s${Math.floor(at / 25)}.\n`);
  await bench.open({ "p.cil": statements.join("") });
  await bench.view("Sorts");
  await expect(bench.count).toHaveText(/^3,000 sorts, \d+ shown$/);
  const canvas = page.locator(".canvas:visible");
  const scrolled = () => canvas.evaluate((element) => element.scrollLeft);
  const before = await scrolled();
  await canvas.dragTo(canvas, { sourcePosition: { x: 300, y: 400 }, targetPosition: { x: 200, y: 400 } });
  expect(await scrolled()).toBeCloseTo(before + 100, -1);

  await page.getByRole("searchbox").fill("s2999");
  await page.keyboard.press("Enter");
  await expect(page.locator(".part.chosen")).toHaveText("s2999");
  await expect(bench.side.locator("dd").first()).toHaveText("s119");
});
