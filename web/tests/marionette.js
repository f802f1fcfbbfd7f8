// Drives a Firefox of its own by Marionette, Firefox's WebDriver protocol. Unlike a page's scripts, that can type
// through the browser's interface for input methods, nsITextInputProcessor.

import { expect } from "@playwright/test";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { firefox } from "./browsers.js";

/** @typedef {(command: string, parameters?: object) => Promise<any>} Send */

/** @param {(send: Send) => Promise<void>} work */
export async function withFirefox(work) {
  const profile = mkdtempSync(join(tmpdir(), "cil-firefox-"));
  const preferences = Object.entries({ ...firefox.firefoxUserPrefs, "marionette.port": 0 });
  const lines = preferences.map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`);
  writeFileSync(join(profile, "user.js"), lines.join("\n"));
  const flags = ["--headless", "--no-remote", "--marionette", "--remote-allow-system-access"];
  const browser = spawn(firefox.executablePath, [...flags, "--profile", profile, "about:blank"], {
    env: firefox.env,
    stdio: "ignore",
  });
  try {
    const port = () => Number(readFileSync(join(profile, "MarionetteActivePort"), "utf8"));
    await expect(() => expect(port()).toBeGreaterThan(0)).toPass({ timeout: 90_000 });
    const socket = connect(port(), "127.0.0.1");
    const replies = messages(socket);
    await replies.next();
    /** @type {Send} */
    const send = async (command, parameters = {}) => {
      const json = JSON.stringify([0, 1, command, parameters]);
      socket.write(`${Buffer.byteLength(json)}:${json}`);
      const [, , error, result] = (await replies.next()).value;
      if (error) throw new Error(`${command}: ${error.message}`);
      return result?.value;
    };
    await send("WebDriver:NewSession");
    await work(send).finally(() => socket.destroy());
  } finally {
    if (browser.kill()) await once(browser, "exit");
    rmSync(profile, { recursive: true, maxRetries: 10 });
  }
}

/**
 * Each message is its length in bytes, a colon, and JSON.
 * @param {import("node:net").Socket} socket
 * @returns {AsyncGenerator<any>}
 */
async function* messages(socket) {
  let bytes = Buffer.alloc(0);
  for await (const chunk of socket) {
    bytes = Buffer.concat([bytes, chunk]);
    const start = bytes.indexOf(":") + 1;
    const end = start + Number(bytes.subarray(0, start - 1));
    if (start === 0 || bytes.length < end) continue;
    yield JSON.parse(bytes.subarray(start, end).toString());
    bytes = bytes.subarray(end);
  }
}
