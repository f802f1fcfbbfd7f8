import { defineConfig } from "@playwright/test";
import { chromium, firefox } from "./tests/browsers.js";

export default defineConfig({
  testDir: "tests",
  fullyParallel: true,
  forbidOnly: true,
  workers: 2,
  reporter: "list",
  // These only end a test that hangs: nothing is timed.
  timeout: 180_000,
  expect: { timeout: 45_000 },
  use: { viewport: { width: 1400, height: 850 }, actionTimeout: 45_000 },
  projects: [
    { name: "chromium", use: { launchOptions: chromium } },
    // This channel drives an ordinary Firefox by WebDriver BiDi. Tests of the server alone need not run twice.
    // From 1.65 on, Playwright sends a command that Firefox ESR 153 lacks.
    {
      name: "firefox",
      use: { browserName: "firefox", channel: "moz-firefox", launchOptions: firefox },
      grepInvert: /@server/,
    },
  ],
});
