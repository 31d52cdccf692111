import { availableParallelism } from 'node:os';
import { defineConfig } from '@playwright/test';
import { chromiumOnPath } from './build/obtain-browser.mjs';

// Node parses these certificates as it starts, which can double the cost of a short process. No test needs them.
delete process.env.NODE_EXTRA_CA_CERTS;

export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '*.spec.js',
  fullyParallel: true,
  workers: Math.min(availableParallelism(), 6),
  forbidOnly: Boolean(process.env.CI),
  timeout: 180_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
  use: {
    viewport: { width: 1440, height: 900 },
    timezoneId: 'UTC',
    // A new context is a new browser window, which costs as much as a short test. Each test still has its own server,
    // and so its own origin, and Playwright clears cookies, storage, routes and init scripts between tests.
    reuseContext: true,
    permissions: ['clipboard-read', 'clipboard-write'],
    launchOptions: {
      executablePath: chromiumOnPath(),
      args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'],
    },
  },
});
