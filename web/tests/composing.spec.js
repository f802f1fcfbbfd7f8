// Typing through an input method, which builds a word in stages before it commits it.

import { withFirefox } from "./marionette.js";
import { expect, test } from "./workbench.js";

/**
 * @typedef {object} Keyboard
 * @property {(script: string) => Promise<any>} run evaluates an expression in the page
 * @property {(text: string) => Promise<unknown>} compose
 * @property {(text: string) => Promise<unknown>} commit as by Enter
 * @property {(letter: string) => Promise<unknown>} control
 */

const RULES = Array.from({ length: 300 }, (_, number) => `S -> 'w${number}'\n`).join("");

/**
 * @param {import("./workbench.js").Workbench} bench
 * @param {Keyboard} keyboard
 */
async function typeJapanese(bench, { run, compose, commit, control }) {
  /** @type {(selector: string, property?: string) => () => Promise<unknown>} */
  const read =
    (selector, property = "textContent") =>
    () =>
      run(`document.querySelector('${selector}')?.${property}`);
  await expect.poll(read(".summary")).toContain("301 entries");
  await run(
    `(area => (area.focus(), area.setSelectionRange(6, 6)))(document.querySelector(".editor textarea"))`,
  );
  for (const stage of ["い", "いぬ", "犬"]) {
    await compose(stage);
    // The colours come from the server while the composition is open, and must not end it.
    await expect.poll(read(".lines .w")).toBe(`'${stage}a'`);
  }
  await commit("犬");
  await control("s");
  await expect.poll(() => bench.read("g.cfg")).toBe(`S -> '犬a'\n${RULES}`);

  await run(`document.querySelector(".prompt input").focus()`);
  await compose("いぬ");
  await commit("犬a");
  await expect.poll(read(".prompt input", "value")).toBe("犬a");
  expect(await read(".view .bar", "hidden")(), "the Enter that commits does not parse").toBe(true);
  await run(`document.querySelector(".prompt .primary").click()`);
  await expect.poll(read(".count")).toBe("1 parse");

  await run(`document.querySelector(".editor textarea").focus()`);
  await control("z");
  await expect.poll(read(".lines .w")).toBe("'a'");
  await control("a");
  for (const stage of ["ね", "ねこ"]) await compose(stage);
  await commit("猫");
  await control("s");
  await expect.poll(() => bench.read("g.cfg")).toBe("猫");
}

test("Japanese is typed through an input method", async ({ bench, page, browserName }) => {
  const address = await bench.serve({ "g.cfg": `S -> 'a'\n${RULES}` });
  if (browserName === "chromium") {
    await page.goto(address);
    const devtools = await page.context().newCDPSession(page);
    const key = (/** @type {string} */ key) =>
      devtools.send("Input.dispatchKeyEvent", { type: "rawKeyDown", key, windowsVirtualKeyCode: 229 });
    return typeJapanese(bench, {
      run: (script) => page.evaluate(script),
      compose: async (text) => {
        await key("Process");
        await devtools.send("Input.imeSetComposition", {
          text,
          selectionStart: text.length,
          selectionEnd: text.length,
        });
      },
      commit: (text) => key("Enter").then(() => devtools.send("Input.insertText", { text })),
      control: (letter) => page.keyboard.press(`Control+${letter}`),
    });
  }
  await withFirefox(async (send) => {
    await send("WebDriver:Navigate", { url: address });
    /** @type {(context: string, script: string, ...args: string[]) => Promise<any>} */
    const execute = async (context, script, ...args) => {
      await send("Marionette:SetContext", { value: context });
      return send("WebDriver:ExecuteScript", { script, args });
    };
    /** @type {(script: string) => (text: string) => Promise<unknown>} */
    const processor = (script) => (text) =>
      execute(
        "chrome",
        `const [text] = arguments;
         const tip = (window.tip ??= Cc["@mozilla.org/text-input-processor;1"].createInstance(Ci.nsITextInputProcessor));
         const key = (key) => new window.KeyboardEvent("", { key });
         window.gBrowser.selectedBrowser.focus();
         tip.beginInputTransactionForTests(window);
         ${script}`,
        text,
      );
    await typeJapanese(bench, {
      run: (script) => execute("content", `return ${script}`),
      compose: processor(`tip.setPendingCompositionString(text);
        tip.appendClauseToPendingComposition(text.length, tip.ATTR_RAW_CLAUSE);
        tip.setCaretInPendingComposition(text.length);
        tip.flushPendingComposition(key("Process"));`),
      commit: processor(`tip.commitCompositionWith(text, key("Enter"));`),
      control: processor(`for (const name of ["Control", text]) tip.keydown(key(name));
        for (const name of [text, "Control"]) tip.keyup(key(name));`),
    });
  });
});
