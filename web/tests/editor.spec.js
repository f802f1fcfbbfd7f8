// The editor: its colours, its history, and files much longer than the screen.

import { AGREEMENT, expect, test } from "./workbench.js";

/** @param {number} length */
const rules = (length) => Array.from({ length }, (_, number) => `S -> 'w${number}'\n`);

test("the editor colours tokens and shows errors in place", async ({ bench, page }) => {
  await bench.open({ "g.fcfg": "# 𠮷 note\nS[F=?x] -> '𠮷' A[F=?x]\nA -> 'a'\n" });
  for (const [colour, text] of Object.entries({ c: "# 𠮷 note", t: "S", l: "F", v: "?x", w: "'𠮷'" })) {
    await expect(page.locator(`.lines .${colour}`).first()).toHaveText(text);
  }
  await bench.parse("𠮷 a");
  await bench.editor.fill("S -> '𠮷' A[F=;]\nA -> 'a'\n");
  await expect(page.locator(".lines span.error")).toHaveText(";");
  await expect(page.locator(".lines em")).toHaveText("expected a value");
  await expect(bench.summary).toHaveText("1 error");
  await bench.button("Go to line 1").click();
  await page.keyboard.press("Delete");
  await page.keyboard.type("x] | '𠮷' A[F=y");
  await expect(bench.count).toHaveText(/^[12] parses?$/);
  await expect(page.locator(".lines .error")).toHaveCount(0);
});

test("a long file is held and drawn only where it is in view, and edited anywhere", async ({
  bench,
  page,
}) => {
  const lines = rules(5000);
  await bench.open({ "g.cfg": lines.join("") });
  await bench.parse("w4321");
  await bench.button("g.cfg:4322").click();
  await expect(page.locator(".shown")).toHaveText("S -> 'w4321'");
  await expect(page.locator(".shown")).toBeInViewport();
  expect(await page.locator(".lines > div > div").count()).toBeLessThan(200);
  expect((await bench.editor.inputValue()).split("\n").length).toBeLessThan(200);

  // Typing goes to the caret, even after it has been scrolled out of sight.
  await page.locator(".viewport").evaluate((view) => view.scrollTo(0, 2000));
  await expect(bench.editor).toHaveValue(/'w110'/);
  await bench.press("# Control+Home # Control+End # ArrowUp Backspace");
  await expect(page.locator(".lines > div > div").last()).toBeInViewport();
  await bench.save("g.cfg");
  lines[0] = `#${lines[0]}`;
  lines[4321] = `#${lines[4321]}`;
  lines[4999] = lines[4999].slice(1);
  expect(bench.read("g.cfg")).toBe(`${lines.join("")}#`);
});

test("a selection may be longer than the screen", async ({ bench, page }) => {
  const lines = rules(1000);
  await bench.open({ "g.cfg": lines.join("") });
  /**
   * @param {number} line
   * @param {"Shift"[]} modifiers
   */
  const clickBefore = async (line, modifiers = []) => {
    await page.locator(".viewport").evaluate((view, top) => view.scrollTo(0, top), line * 20 - 200);
    const row = page.locator(".lines > div > div", { hasText: `'w${line}'` });
    await expect(row).toBeInViewport();
    const [{ y = 0 }, { y: top = 0 }] = [
      { ...(await row.boundingBox()) },
      { ...(await bench.editor.boundingBox()) },
    ];
    await bench.editor.click({ position: { x: 9, y: y - top + 10 }, modifiers });
  };
  await clickBefore(100);
  await clickBefore(900, ["Shift"]);
  await bench.press("Control+x Control+Home Control+v");
  await bench.save("g.cfg");
  expect(bench.read("g.cfg")).toBe(
    [...lines.slice(100, 900), ...lines.slice(0, 100), ...lines.slice(900)].join(""),
  );

  await bench.press("Control+z Control+z");
  await clickBefore(900);
  await clickBefore(100, ["Shift"]);
  await bench.press("#");
  await bench.save("g.cfg");
  expect(bench.read("g.cfg")).toBe([...lines.slice(0, 100), "#", ...lines.slice(900)].join(""));
  await bench.press("Control+a Backspace");
  await expect(bench.editor).toHaveValue("");
  await bench.press("Control+z Control+z");
  await bench.save("g.cfg");
  expect(bench.read("g.cfg")).toBe(lines.join(""));
});

test("the caret walks and pages through a long file", async ({ bench }) => {
  const lines = rules(300);
  await bench.open({ "g.cfg": lines.join("") });
  await bench.editor.focus();
  await bench.press(`Control+Home PageDown PageDown PageUp PageUp ${"Shift+ArrowDown ".repeat(130)}Delete`);
  await bench.save("g.cfg");
  expect(bench.read("g.cfg")).toBe(lines.slice(130).join(""));
});

test("text is found anywhere in the file", async ({ bench, page }) => {
  await bench.open({ "g.cfg": rules(1000).join("") });
  await bench.editor.press("Control+f");
  await page.keyboard.type("w99");
  await expect(page.locator(".shown")).toHaveText("S -> 'w99'");
  await bench.press("Enter Enter");
  await expect(page.locator(".shown")).toHaveText("S -> 'w991'");
  await bench.press("Shift+Enter Escape x");
  await expect(bench.editor).toHaveValue(/'w989'\nS -> 'x0'\n/);
});

test("each file has its own history, a word at a time", async ({ bench, page }) => {
  await bench.open({ "a.pl": "a.\n", "b.pl": "b.\n" });
  await bench.editor.press("Control+End");
  await page.keyboard.type("  % one two\n");
  await expect(bench.editor).toHaveValue("a.\n  % one two\n  ");
  await bench.button("b.pl").click();
  await bench.editor.press("Control+End");
  await page.keyboard.type("% three");
  await bench.box("Query").pressSequentially("goal");
  await page.getByTitle("a.pl").click();
  await bench.press("Control+z Control+z");
  await expect(bench.editor).toHaveValue("a.\n  % one ");
  await bench.editor.press("Control+z");
  await expect(bench.editor).toHaveValue("a.\n  % ");
  await bench.press("Control+Shift+Z Control+y");
  await expect(bench.editor).toHaveValue("a.\n  % one two");
  await expect(bench.box("Query")).toHaveValue("goal");

  // Undoing in another box never reaches a file.
  await bench.box("Query").focus();
  await bench.press("Control+z ".repeat(8).trim());
  await page.getByTitle("b.pl").click();
  await expect(bench.editor).toHaveValue("b.\n% three");
  await bench.editor.press("Control+z");
  await expect(bench.editor).toHaveValue("b.\n% ");
});

test("the colours stay under the letters of a long line", async ({ bench, page }) => {
  await bench.open({ "g.fcfg": `# ${"long ".repeat(60)}\n${AGREEMENT}` });
  await bench.editor.press("Control+Home");
  await bench.press("End");
  await page.keyboard.type("and longer still");
  const scrolled = () => page.locator(".viewport").evaluate((view) => view.scrollLeft);
  await expect.poll(scrolled).toBeGreaterThan(1500);
  expect(await bench.editor.evaluate((area) => [area.scrollLeft, area.scrollTop])).toEqual([0, 0]);
  await bench.press("Enter");
  await expect.poll(scrolled).toBe(0);
});

test("a drag selects on as the view scrolls", async ({ bench, page }) => {
  await bench.open({ "g.cfg": rules(1000).join("") });
  const { x = 0, y = 0 } = { ...(await bench.editor.boundingBox()) };
  await page.mouse.move(x + 9, y + 58);
  await page.mouse.down();
  await page.mouse.move(x + 9, y + 200);
  await page.locator(".viewport").evaluate((view) => view.scrollTo(0, 10_000));
  await expect(bench.editor).toHaveValue(/'w520'/);
  await page.mouse.move(x + 9, y + 218, { steps: 2 });
  await page.mouse.up();
  await bench.press("Delete");
  await expect(bench.editor).toHaveValue(/^S -> 'w0'\nS -> 'w1'\nS -> 'w510'\n/);
});
