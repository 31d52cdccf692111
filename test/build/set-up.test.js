import { existsSync, mkdirSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { compileAddon } from '../../build/compile-addon.mjs';
import { needsInstall } from '../../build/install-packages.mjs';
import { faultOfNode } from '../../build/node-version.mjs';
import { chromiumOnPath, obtainBrowser } from '../../build/obtain-browser.mjs';
import { describeMissingTools } from '../../build/optional-tools.mjs';
import { buildParts } from '../../build/parts.mjs';
import { scratchFolder } from '../support/scratch-folder.js';

let said;

beforeEach(() => {
  said = '';
  vi.spyOn(process.stderr, 'write').mockImplementation((text) => Boolean((said += text)));
});

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

describe('installing', () => {
  const listOf = (packages) => JSON.stringify({ packages });
  const lock = listOf({
    '': { version: '0.1.0' },
    'node_modules/a': { version: '1.0.0' },
    'node_modules/a-darwin': { version: '1.0.0', optional: true },
  });

  test.each([
    ['in a fresh clone', null, true],
    ['when a package is missing', {}, true],
    ['when a version has changed', { 'node_modules/a': { version: '0.9.0' } }, true],
    ["when only another system's binary is missing", { 'node_modules/a': { version: '1.0.0' } }, false],
  ])('%s', (_title, installed, needed) => {
    const record = installed && { 'node_modules/.package-lock.json': listOf(installed) };
    expect(needsInstall(scratchFolder({ 'package-lock.json': lock, ...record }))).toBe(needed);
  });
});

describe('building', () => {
  function project() {
    const root = scratchFolder({ 'source/deep/a.ts': 'one', 'source/b.ts': 'two' });
    const make = vi.fn(() => writeFileSync(join(root, 'out'), ''));
    const part = { name: 'part', title: 'the part', inputs: ['source'], output: 'out', make };
    return { at: (path) => join(root, path), make, build: () => buildParts([part], root) };
  }

  test.each([
    ['an input is changed', (at) => writeFileSync(at('source/deep/a.ts'), 'eno'), 2],
    ['an input is renamed', (at) => renameSync(at('source/b.ts'), at('source/c.ts')), 2],
    ['an input is removed', (at) => rmSync(at('source/b.ts')), 2],
    ['the output is removed', (at) => rmSync(at('out')), 2],
    ['an input is only touched', (at) => utimesSync(at('source/b.ts'), 1, 1), 1],
    [
      'node-gyp leaves its files',
      (at) => (mkdirSync(at('source/build')), writeFileSync(at('source/build/a.o'), '')),
      1,
    ],
  ])('when %s', async (_title, change, builds) => {
    const { at, make, build } = project();
    await build();
    change(at);
    await build();
    expect(make).toHaveBeenCalledTimes(builds);
  });

  test('what a failed build has left never counts as fresh, even once the sources are put back', async () => {
    const { at, make, build } = project();
    await build();
    writeFileSync(at('source/b.ts'), 'broken');
    make.mockRejectedValueOnce(new Error('a syntax error'));
    await expect(build()).rejects.toThrow('a syntax error');
    writeFileSync(at('source/b.ts'), 'two');
    await build();
    expect(make).toHaveBeenCalledTimes(3);
  });

  test('without a compiler it goes on, drops the old addon, and says how to get the fast path', () => {
    const root = scratchFolder({
      'electron/native/binding.gyp': "{ 'targets': [{ 'target_name': 'kerf', 'sources': ['kerf.c'] }] }",
      'electron/native/kerf.c': 'int kerf;',
      'dist/native/kerf.node': 'old',
    });
    vi.stubEnv('CC', 'no-such-compiler');
    compileAddon(root);
    expect(said).toMatch(/could not be built.*works without it.*For the fast path, .*`npm run build`/s);
    expect(said).not.toMatch(/\bat .*:\d+:\d+/);
    expect(existsSync(join(root, 'dist/native/kerf.node'))).toBe(false);
  });
});

describe('the browser', () => {
  test('on PATH is one that can be run', () => {
    const folder = scratchFolder({ 'a/chromium': 'text', 'b/chromium': '#!/bin/sh' });
    vi.stubEnv('PATH', `${folder}/a`);
    expect(chromiumOnPath()).toBeUndefined();
    vi.stubEnv('PATH', `${folder}/a:${folder}/b`);
    expect(chromiumOnPath()).toBe(`${folder}/b/chromium`);
  });

  test('comes from the first way that gives one', async () => {
    const last = vi.fn();
    expect(await obtainBrowser([() => undefined, async () => '/found', last])).toBe('/found');
    expect(last).not.toHaveBeenCalled();
    await expect(obtainBrowser([last])).rejects.toThrow("Install your system's chromium package");
  });
});

test('a Node that cannot build Kerf is named', () => {
  for (const version of ['18.20.4', '20.18.3', '21.7.3', '22.11.0']) expect(faultOfNode(version)).toContain(version);
  for (const version of ['20.19.0', '22.12.0', '24.0.0']) expect(faultOfNode(version)).toBeNull();
});

test('the programs that tests lack are named with their packages', () => {
  vi.stubEnv('PATH', scratchFolder({ zsh: '#!/bin/sh' }));
  expect(describeMissingTools([])).toMatch(/skipped: .* xz,.*apt install .* xz-utils/s);
  expect(describeMissingTools([])).not.toContain('zsh');
});
