// Measures what a key costs in the editor, in files of several lengths.
//
//   node web/benchmark.js PATH-OF-CIL [LINES...]
//
// The cost is the processor time of Chromium's main thread from the key to the next frame: scripts, layout and
// painting. Unlike time on the clock, it depends little on what else the machine does. The work that follows a pause
// in the typing, when the text is sent to be coloured and loaded, is given apart.

import { chromium } from "@playwright/test";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import * as browsers from "./tests/browsers.js";

const KEYS = [..."# a comment of a few words", "Enter", ..."# and one more", ...Array(10).fill("Backspace")];

const [cil, ...lengths] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), "cil-benchmark-"));
const browser = await chromium.launch(browsers.chromium);

/** @param {number} length */
async function measure(length) {
  const path = join(folder, "g.cfg");
  writeFileSync(
    path,
    Array.from({ length }, (_, number) => `S -> 'word${number}' | 'other${number}'\n`).join(""),
  );
  const server = spawn(cil, ["serve", "--no-open", "--timeout", "1h", path]);
  const page = await browser.newPage({ viewport: { width: 1400, height: 850 } });
  try {
    page.setDefaultTimeout(600_000);
    await page.goto((await once(createInterface(server.stdout), "line"))[0]);
    await page.getByText("No problems").waitFor();
    await page.locator(".lines .w").first().waitFor();
    await page.locator(".editor textarea").press("Control+End");
    const devtools = await page.context().newCDPSession(page);
    await devtools.send("Performance.enable", { timeDomain: "threadTicks" });
    const spent = async () => {
      const { metrics } = await devtools.send("Performance.getMetrics");
      return 1000 * (metrics.find(({ name }) => name === "TaskDuration")?.value ?? NaN);
    };
    /** @param {() => Promise<unknown>} work */
    const cost = async (work) => {
      const before = await spent();
      await work();
      await devtools.send("Runtime.evaluate", {
        expression: "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))",
        awaitPromise: true,
      });
      return (await spent()) - before;
    };
    /** @type {number[]} */
    const costs = [];
    for (const key of KEYS) costs.push(await cost(() => page.keyboard.press(key)));
    const pause = await cost(() => page.waitForResponse("**/paint"));
    costs.sort((a, b) => a - b);
    const [median, ninetieth] = [0.5, 0.9].map((share) => costs[Math.floor(share * costs.length)].toFixed(1));
    console.log(
      `${length} lines: a key takes ${median} ms, 9 in 10 under ${ninetieth} ms; a pause ${pause.toFixed(0)} ms`,
    );
  } finally {
    server.kill();
    await page.close();
  }
}

try {
  for (const length of lengths.length ? lengths : [100, 5000, 100_000]) await measure(Number(length));
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
