// The built window in a browser, served by the built command with the real engine behind it.
import { test as base, expect } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { ROOT } from '../../build/project.mjs';
import { COMMANDS } from '../../shared/api/commands.ts';

const COMMAND = join(ROOT, 'dist/node/kerf.cjs');
/** No test may reach the machine's own containers, cluster or ssh config. */
const NO_REMOTE_TOOLS = {
  KERF_SSH_COMMAND: 'false -F none',
  KERF_DOCKER_COMMAND: 'false',
  KERF_KUBECTL_COMMAND: 'false',
};

class KerfWindow {
  #testInfo;
  #server = null;

  constructor(page, testInfo) {
    this.#testInfo = testInfo;
    this.page = page;
    this.grid = page.getByRole('grid', { name: 'Log entries' });
    this.current = this.grid.locator('[data-current]');
    this.filter = page.getByRole('textbox', { name: 'Filter', exact: true });
    this.jump = page.getByRole('textbox', { name: 'Jump to time' });
    this.status = page.getByRole('status');
    this.notices = page.getByRole('region', { name: 'Notices' });
    this.panel = page.getByRole('complementary', { name: 'Entry' });
  }

  path = (name) => this.#testInfo.outputPath(name);
  button = (name) => this.page.getByRole('button', { name, exact: true });
  row = (number) => this.grid.getByRole('row').filter({ hasText: `request #${number};` });

  write(name, content) {
    writeFileSync(this.path(name), content);
    return this.path(name);
  }

  holdIndex = () => this.write('hold', '');
  releaseIndex = () => rmSync(this.path('hold'));

  async serve(paths = [], environment = {}) {
    await this.launch(['serve', ...paths, '--port', '0'], environment);
  }

  /** Runs a command that prints the window's address. Returns its standard input. */
  async launch(words, environment = {}) {
    const env = { ...process.env, TZ: 'UTC', KERF_HOME: this.path('home'), KERF_HOLD_INDEX: this.path('hold') };
    this.#server = spawn(process.execPath, [COMMAND, ...words], {
      env: { ...env, ...NO_REMOTE_TOOLS, ...environment },
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    for await (const line of createInterface(this.#server.stdout)) {
      await this.page.goto(/http\S+/.exec(line)[0]);
      return this.#server.stdin;
    }
    throw new Error('kerf serve ended without printing its address.');
  }

  /** Returns the log's path once its first rows show. */
  async open(content, environment) {
    const path = this.write('app.log', content);
    await this.serve([path], environment);
    await expect(this.current).toBeVisible();
    return path;
  }

  async stop(signal) {
    const server = this.#server;
    this.#server = null;
    if (server?.exitCode === null && server.kill(signal)) await once(server, 'exit');
  }

  /** Waits until the tabs in the configuration folder pass the check. */
  async storedTabs(check) {
    await expect(() => check(JSON.parse(readFileSync(this.path('home/tabs.json'), 'utf8')).tabs)).toPass({
      timeout: 15_000,
    });
  }

  async drop(name, content) {
    const dataTransfer = await this.page.evaluateHandle(
      (file) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([file.content], file.name));
        return transfer;
      },
      { name, content },
    );
    await this.page.dispatchEvent('main', 'dragenter', { dataTransfer });
    await expect(this.page.getByText('Drop to open')).toBeVisible();
    await this.page.dispatchEvent('main', 'drop', { dataTransfer });
  }

  async enter(input, text) {
    await input.fill(text);
    await input.press('Enter');
  }

  /** Runs a command from the palette. */
  async run(command) {
    await this.button('Keyboard shortcuts').waitFor();
    await this.page.keyboard.press('ControlOrMeta+k');
    await this.enter(this.page.getByRole('combobox', { name: 'Command' }), COMMANDS[command].title);
  }

  async jumpTo(text, number) {
    await this.enter(this.jump, text);
    await this.expectCurrent(number);
  }

  async expectCurrent(number) {
    await expect(this.current).toContainText(`request #${number};`);
    await expect(this.current).toHaveAttribute('aria-selected', 'true');
    await expect(this.current).toBeInViewport();
  }

  /** The entries of which any part shows, with their edges counted from under the header. `numbered` finds a row's number. */
  screen(numbered = /#(\d+);/) {
    return this.grid.evaluate((grid, pattern) => {
      const [header, ...rows] = grid.querySelectorAll('[role=row]');
      const origin = header.getBoundingClientRect().bottom;
      const height = grid.clientHeight - header.offsetHeight;
      return rows
        .map((row) => {
          const { top, bottom } = row.getBoundingClientRect();
          return { number: Number(pattern.exec(row.textContent)?.[1]), top: top - origin, bottom: bottom - origin };
        })
        .filter(({ top, bottom }) => bottom > 0 && top < height);
    }, numbered);
  }

  shown = async () => (await this.screen()).map(({ number }) => number);

  /** What the download that `action` starts holds. */
  async download(action) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), action()]);
    return { name: download.suggestedFilename(), text: readFileSync(await download.path(), 'utf8') };
  }
}

export const test = base.extend({
  kerf: async ({ page }, provide, testInfo) => {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => /Content Security Policy/.test(message.text()) && errors.push(message.text()));
    const kerf = new KerfWindow(page, testInfo);
    await provide(kerf);
    await kerf.stop();
    expect(errors).toEqual([]);
  },
});

export { expect };
