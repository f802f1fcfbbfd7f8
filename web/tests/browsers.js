// How the tests start Chromium and Firefox: without updates or telemetry, and unable to look up any host name.

import { join } from "node:path";

/** Where this worker's Firefox puts downloads. Playwright does not report those that a script starts there. */
export const DOWNLOADS = join(import.meta.dirname, `../test-results/downloads-${process.pid}`);

export const chromium = {
  executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
  args: [
    "--disable-background-networking",
    "--disable-component-update",
    "--metrics-recording-only",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ],
};

export const firefox = {
  executablePath: process.env.FIREFOX ?? "/usr/bin/firefox-esr",
  downloadsPath: DOWNLOADS,
  // Without this variable, a released Firefox ignores `services.settings.server`.
  env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: "1" },
  firefoxUserPrefs: {
    "app.normandy.enabled": false,
    "app.update.disabledForTesting": true,
    "browser.download.alwaysOpenPanel": false,
    "browser.region.network.url": "",
    "browser.safebrowsing.malware.enabled": false,
    "browser.safebrowsing.phishing.enabled": false,
    "datareporting.healthreport.uploadEnabled": false,
    "datareporting.policy.dataSubmissionEnabled": false,
    "dom.push.connection.enabled": false,
    "extensions.update.enabled": false,
    "media.gmp-manager.updateEnabled": false,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
    "network.dns.disabled": true,
    "network.proxy.type": 0,
    "network.trr.mode": 5,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "toolkit.telemetry.enabled": false,
  },
};
