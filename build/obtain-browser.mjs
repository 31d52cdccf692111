import { existsSync } from 'node:fs';
import { findOnPath } from './find-on-path.mjs';
import { say } from './project.mjs';
import { run, runTool } from './run-tool.mjs';

/** The headless shell comes first: it has no browser interface to draw, so tests run faster in it. */
const BROWSER_NAMES = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'];

/** Each installs Chromium when its commands are run in order. */
const SYSTEM_INSTALLS = {
  'apt-get': [['update'], ['install', '-y', '--no-install-recommends', 'chromium-headless-shell']],
  dnf: [['install', '-y', 'chromium']],
  apk: [['add', 'chromium']],
};

const DOWNLOAD_MILLISECONDS = 10 * 60_000;

/** Undefined when there is none, which as an `executablePath` leaves Playwright to use its own. */
export const chromiumOnPath = () => findOnPath(BROWSER_NAMES);

async function playwrightsChromium() {
  const path = (await import('@playwright/test')).chromium.executablePath();
  if (existsSync(path)) return path;
  say("There is no Chromium on PATH. Downloading Playwright's…");
  const done = runTool('playwright', 'playwright', ['install', 'chromium'], { timeout: DOWNLOAD_MILLISECONDS });
  return done ? path : undefined;
}

function systemChromium() {
  const installer = Object.keys(SYSTEM_INSTALLS).find((name) => findOnPath([name]));
  if (!installer || process.getuid?.() !== 0) return undefined;
  say(`Installing Chromium with ${installer}…`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  for (const args of SYSTEM_INSTALLS[installer]) run(installer, args, { env });
  return chromiumOnPath();
}

/** The path of a browser for the end-to-end tests, from the first of `ways` that gives one. */
export async function obtainBrowser(ways = [chromiumOnPath, playwrightsChromium, systemChromium]) {
  for (const way of ways) {
    const path = await way();
    if (path) return path;
  }
  throw new Error(
    "The end-to-end tests need a browser, and none could be had. Install your system's chromium package.",
  );
}
