import { example, expect, test } from "./workbench.js";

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

test("a program's grammar rules give trees, a chart, an explanation and a suite", async ({ bench, page }) => {
  await bench.open({ "sums.pl": example("grammars/sums.pl"), "sums.suite": "1: 2 plus 3\n*2 plus\n" });
  await bench.view("Parse");
  await expect(page.locator(".blank .chip")).toHaveText(["2 plus 3", "2 plus"]);
  await bench.parse("2 plus 3 times 4");
  await expect(bench.count).toHaveText("1 parse");
  await expect(bench.side.locator(".matrix")).toContainText("14");
  await bench.side.getByRole("button", { name: "sums.pl:5" }).click();
  await bench.button("Chart").click();
  await expect(page.getByRole("button", { name: /product.*: 3 times 4$/ })).toBeVisible();
  await bench.parse("2 plus plus 3");
  await expect(page.locator(".why")).toContainText("It parses without plus");
  await bench.view("Suite");
  await expect(bench.count).toHaveText("2 passed, 0 failed, of 2");
});

test("grammar rules may stand in several files, and a clash is named by its path", async ({
  bench,
  page,
}) => {
  await bench.open({
    "main.cil": "s --> np(X), vp(X).\n:- include(words).\n",
    "words.cil":
      "np({agr/{num/sg}}) --> [dog].\nvp({agr/{num/pl}}) --> [bark].\nvp({agr/{num/sg}}) --> [barks].\n",
  });
  await bench.view("Parse");
  await bench.parse("dog barks");
  await expect(bench.count).toHaveText("1 parse");
  await bench.parse("dog bark");
  await expect(page.locator(".why .lead").first()).toContainText("agr!num");
  await bench.button("Pick").click();
  await bench.button("vp: bark").click();
  await expect(bench.side.getByRole("heading")).toContainText("bark");
  await bench.button("Pick").click();
  await expect(bench.box("Second record")).toHaveValue(/num\/pl/);
});

test("records with paths and conditions unify as in a query", async ({ bench, page }) => {
  const result = page.getByRole("figure", { name: "result" });
  await bench.open({ "p.cil": "p.\n" });
  await bench.view("Unify");
  await bench.unify("{refers/M!agent}", "{refers/ada}");
  await expect(result).toContainText("refersada");
  await bench.unify("{age/X@(X > 8)}", "{age/9}");
  await expect(result).toContainText("age9");
  await bench.unify("{age/X@(X > 8)}", "{age/7}");
  await expect(page.locator(".reason")).toHaveText("The condition 7>8 does not hold.");
  await bench.editor.fill(":- dialect(cil85).\n");
  await bench.unify("(X with agent := ada)", "(Y with object := ben)");
  await expect(result).toContainText(/ada.*ben/);
});

test("a clash inside a list or a compound is marked", async ({ bench, page }) => {
  await bench.open({ "p.cil": "p.\n" });
  await bench.view("Unify");
  await bench.unify("{args/[a, f(a, a)]}", "{args/[a, f(a, b)]}");
  await expect(page.locator(".reason .lead")).toHaveText("args!2!2");
  await expect(page.locator(".highlighted")).toHaveText(["a", "b"]);
  await bench.unify("[{agr/{num/sg}}]", "[{agr/{num/pl}}]");
  await expect(page.locator(".highlighted")).toHaveText(["sg", "pl"]);
  await bench.unify("{a/1}", "{a/");
  await expect(bench.box("Second record")).toHaveAttribute("aria-invalid", "true");
  await bench.box("Second record").fill("");
  await expect(page.getByRole("heading", { name: "Unify two records" })).toBeVisible();
  await expect(page.locator(".fault")).toHaveText(["", ""]);
});

test("the search and the bounds follow the sorts, and the lattice stays where it is", async ({
  bench,
  page,
}) => {
  const chain = Array.from({ length: 40 }, (_, at) => `s${at + 1} < s${at}.\n`).join("");
  await bench.open({ "p.ig": `${chain}gone < s38.\n` });
  await bench.view("Sorts");
  for (const name of ["gone", "s40"]) {
    await page.getByRole("searchbox").fill(name);
    await bench.press("Enter");
    await expect(bench.side.getByRole("heading")).toContainText(name);
  }
  await expect(bench.side.locator("dd").last()).toHaveText("s38");
  await page.getByRole("searchbox").fill("new");
  await expect(page.getByText("No sort has that in its name.")).toBeVisible();
  await bench.editor.fill(`${chain}new < s38.\n`);
  await expect(page.getByRole("group", { name: "Matching sorts" })).toHaveText("new");
  await expect(bench.side.getByRole("heading")).toHaveText("s40");
  await expect(page.locator(".part.chosen")).toBeInViewport();
});

test("in a large lattice, a sort that is deleted is let go", async ({ bench, page }) => {
  const many = Array.from({ length: 250 }, (_, at) => `s${at + 1} < s0`).join(". ");
  await bench.open({ "p.cil": `${many}. gone < s1.` });
  await bench.view("Sorts");
  for (const name of ["gone", "s2"]) {
    await page.getByRole("searchbox").fill(name);
    await bench.press("Enter");
    await expect(bench.side.getByRole("heading")).toContainText(name);
  }
  await bench.editor.fill(`${many}.`);
  await expect(bench.side.getByRole("heading")).toHaveText("s2");
});

test("what Sorts advises works in the dialect at hand", async ({ bench, page }) => {
  await bench.open({ "p.pl": "p.\n" });
  await bench.view("Sorts");
  await bench.editor.fill(`p.\n${await page.locator(".blank:visible pre").textContent()}`);
  await expect(bench.count).toHaveText("3 sorts");
});

test("asserted facts last until the next edit, and directives wait for a view", async ({ bench, page }) => {
  await bench.open({ "p.pl": ":- dynamic seen/0.\n:- write(ran).\n", "p.suite": "a\n" });
  await bench.query("assertz(seen)");
  await expect(page.locator(".output")).toHaveText("ran");
  await bench.query("findall(x, seen, All)");
  await expect(bench.answers).toHaveText("All =[x]");
  await bench.editor.fill(":- dynamic seen/0.\n");
  await expect(bench.answers).toHaveText("All =[]");
  await bench.view("Unify");
  await bench.editor.fill(":- repeat, fail.\np :- undefined.\n");
  await expect(bench.summary).toContainText("1 warning");
  await bench.expectBusy(false);
});

test("the gallery has sorts, and queries that page and wait", async ({ bench, page }) => {
  await bench.open({});
  await page.getByRole("heading", { name: "A family of sorts" }).click();
  await expect(bench.button("More answers")).toBeVisible();
  await page.getByRole("button", { name: /^freeze/ }).click();
  await expect(page.locator("dt.waiting")).toBeVisible();
  await page.getByRole("link", { name: "Examples" }).click();
  await page.getByRole("heading", { name: "Bass" }).click();
  await bench.view("Parse");
  await expect(bench.count).toHaveText("1 parse");
  await bench.view("Sorts");
  await expect(bench.count).toHaveText(/^\d\d sorts$/);
});
