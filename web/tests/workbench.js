// Gives each test a folder, `cil serve` on files in it, and the page.

import { test as base, expect } from "@playwright/test";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { DOWNLOADS } from "./browsers.js";

export { expect };

export const CIL = process.env.CIL ?? join(import.meta.dirname, "../../target/quick/cil");

/** @param {string} name */
export const example = (name) => readFileSync(join(import.meta.dirname, "../../examples", name), "utf8");

export const AGREEMENT = `# Agreement, and two places for a phrase.
S -> NP[AGR=?a] VP[AGR=?a]
NP[AGR=?a] -> Det[AGR=?a] N[AGR=?a] | NP[AGR=?a] PP
VP[AGR=?a, AT=no] -> V[AGR=?a] | V[AGR=?a] NP
VP[AGR=?a, AT=yes] -> VP[AGR=?a, AT=no] PP
PP -> 'near' NP
Det -> 'the'
Det[AGR=[NUM=pl]] -> 'these'
N[AGR=[NUM=sg, PER=3]] -> 'dog' | 'park'
N[AGR=[NUM=pl, PER=3]] -> 'dogs'
V[AGR=[NUM=sg]] -> 'barks' | 'sees'
V[AGR=[NUM=pl]] -> 'bark'
`;

/** A program with a goal that never ends, even under a `catch/3`. */
export const ENDLESS = "loop :- catch(spin, _, loop).\nspin :- spin.\n";
/** Flags under which nothing but a stop ends an endless goal. */
export const PATIENT = ["--timeout", "1h"];

/** To take a screenshot in Firefox, Playwright adds a style that the page's security policy forbids. */
export const NO_SCREENSHOTS = "firefox";

/**
 * Leaves a picture of the page in the folder that SCREENSHOTS names, if it is set.
 * @param {{page: import("@playwright/test").Page, browserName: string}} fixtures
 * @param {{title: string}} test
 */
export async function screenshot({ page, browserName }, { title }) {
  const path = `${process.env.SCREENSHOTS}/${title.replace(/\W+/g, "-")}.png`;
  if (process.env.SCREENSHOTS && browserName !== NO_SCREENSHOTS) await page.screenshot({ path });
}

export class Workbench {
  folder = mkdtempSync(join(tmpdir(), "cil-workbench-"));
  address = "";
  /** @type {import("node:child_process").ChildProcess | undefined} */
  #server;

  /** @param {import("@playwright/test").Page} page */
  constructor(page) {
    this.page = page;
    this.editor = page.locator(".editor:visible textarea");
    this.count = page.locator(".count:visible");
    this.side = page.locator(".side:visible");
    this.answers = page.locator(".answer dl");
    this.alert = page.getByRole("alert");
    this.summary = page.locator(".summary");
  }

  /**
   * Starts the server on the files, and on `flags`.
   * @param {Record<string, string | Buffer>} files
   * @param {string[]} flags
   * @param {NodeJS.ProcessEnv} [env] with BROWSER, the server is to open it
   */
  async serve(files, flags = [], env = {}) {
    for (const [name, text] of Object.entries(files)) this.write(name, text);
    const command = ["serve", ...(env.BROWSER ? [] : ["--no-open"]), ...Object.keys(files), ...flags];
    const server = (this.#server = spawn(CIL, command, {
      cwd: this.folder,
      env: { ...process.env, ...env },
    }));
    for await (const line of createInterface(server.stdout)) return (this.address = line);
    throw new Error(`cil serve printed no address: ${server.stderr.read()}`);
  }

  /**
   * Starts the server, and opens its page.
   * @param {Parameters<Workbench["serve"]>} settings
   */
  async open(...settings) {
    await this.page.goto(await this.serve(...settings));
    if (Object.keys(settings[0]).length) await expect(this.summary).not.toHaveText("Loading…");
  }

  /** @param {NodeJS.Signals} [signal] */
  async stop(signal) {
    if (this.#server?.kill(signal)) await once(this.#server, "exit");
  }

  /**
   * Waits until the server is at work, or until it is not. An endless goal is always ready to run, so one look
   * at which no thread is shows that there is none.
   * @param {boolean} isBusy
   */
  async expectBusy(isBusy) {
    const { pid } = this.#server ?? {};
    const look = () =>
      readdirSync(`/proc/${pid}/task`).some(
        (thread) =>
          thread !== `${pid}` && /\) R /.test(readFileSync(`/proc/${pid}/task/${thread}/stat`, "utf8")),
      );
    await expect(() => expect(look()).toBe(isBusy)).toPass({ timeout: 45_000 });
  }

  /**
   * Presses Ctrl-S, and waits until the file is saved.
   * @param {string} name
   */
  async save(name) {
    await this.page.keyboard.press("Control+s");
    await expect(this.page.locator(".tab.edited")).toHaveCount(0);
    await expect(this.page.getByText(`Saved ${name}.`)).toBeVisible();
  }

  /**
   * Types over the text of a box key by key, and presses Enter. In Firefox, `fill` causes no `change` event.
   * @param {string} name
   * @param {string} text
   */
  async enter(name, text) {
    await this.box(name).press("Control+a");
    await this.page.keyboard.type(`${text}\n`);
  }

  /** @param {string} keys with spaces between them */
  async press(keys) {
    for (const key of keys.split(" ")) await this.page.keyboard.press(key);
  }

  /**
   * @param {string} first
   * @param {string} second
   */
  async unify(first, second) {
    await this.box("First record").fill(first);
    await this.box("Second record").fill(second);
  }

  /** @param {string} name */
  path = (name) => join(this.folder, name);

  /** @param {string} name */
  read = (name) => readFileSync(this.path(name), "utf8");

  /**
   * @param {string} name
   * @param {string | Buffer} text
   */
  write(name, text) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), text);
  }

  /** @param {string} name */
  button = (name) => this.page.getByRole("button", { name, exact: true });

  /** @param {string} name */
  box = (name) => this.page.getByRole("textbox", { name, exact: true });

  /** @param {string} name */
  view = (name) => this.page.getByRole("navigation").getByRole("button", { name }).click();

  /** @param {string} sentence */
  parse = (sentence) => this.#submit("Sentence", sentence);

  /** @param {string} goal */
  query = (goal) => this.#submit("Query", goal);

  /**
   * The rows of the visible matrices that match a selector, each as `label value`.
   * @param {string} selector
   */
  fields(selector = "") {
    return this.page.locator(`.field${selector}:visible`);
  }

  /**
   * The text of the file that a click or a key downloads.
   * @param {import("@playwright/test").Locator | string} target
   */
  async download(target) {
    const start = () => (typeof target === "string" ? this.press(target) : target.click());
    if (this.page.context().browser()?.browserType().name() !== "firefox") {
      const [download] = await Promise.all([this.page.waitForEvent("download"), start()]);
      return readFileSync(await download.path(), "utf8");
    }
    rmSync(DOWNLOADS, { recursive: true, force: true });
    mkdirSync(DOWNLOADS, { recursive: true });
    await start();
    // The file is empty until its `.part` has been renamed over it.
    const read = () =>
      readdirSync(DOWNLOADS).map((name) =>
        name.endsWith(".part") ? "" : readFileSync(join(DOWNLOADS, name), "utf8"),
      );
    await expect.poll(read).toEqual([expect.stringMatching(/./)]);
    return read()[0];
  }

  /**
   * @param {string} picture
   * @param {"SVG" | "LaTeX"} format
   */
  async export(picture, format) {
    await this.button(`Export ${picture}`).first().click();
    return this.download(this.button(`Download ${format}`));
  }

  /**
   * @param {string} box
   * @param {string} text
   */
  async #submit(box, text) {
    await this.box(box).fill(text);
    await this.box(box).press("Enter");
  }
}

/** A test also fails if the page throws, breaks its security policy or asks another server for anything. */
export const test = base.extend(
  /** @type {import("@playwright/test").Fixtures<{bench: Workbench}, {}, import("@playwright/test").PlaywrightTestArgs>} */ ({
    bench: async ({ page }, use) => {
      const [bench, faults] = [new Workbench(page), /** @type {string[]} */ ([])];
      page.on("pageerror", (error) => faults.push(`${error.stack}`));
      page.on("dialog", (dialog) => {
        if (dialog.type() !== "beforeunload") faults.push(`a dialog: ${dialog.message()}`);
        return dialog.accept();
      });
      page.on(
        "console",
        (line) => line.text().includes("Content Security Policy") && faults.push(line.text()),
      );
      page.on(
        "request",
        (request) => request.url().includes(new URL(bench.address).origin) || faults.push(request.url()),
      );
      await use(bench);
      await bench.stop();
      rmSync(bench.folder, { recursive: true });
      expect(faults).toEqual([]);
    },
  }),
);
