// Kerf as npm installs it, from a tarball and from git.
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { NOTICES } from '../../build/notices.mjs';
import { ROOT } from '../../build/project.mjs';
import { scratchFolder } from '../support/scratch-folder.js';
import { InstalledCopy, filesNamingCheckout, lastingFolder, succeed } from './installed-copy.js';

const PACKAGE = 'node_modules/kerf-log-viewer';
const NO_COMPILER = { CC: 'no-such-compiler', CXX: 'no-such-compiler' };

const top = lastingFolder();

async function install(name, spec, { flags = [], env } = {}) {
  const folder = join(top, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{}');
  await succeed('npm', ['install', '--prefer-offline', '--no-audit', ...flags, spec], { cwd: folder, env });
  return new InstalledCopy(join(folder, 'node_modules/.bin/kerf'), folder);
}

const hasBytecode = ({ folder }) => existsSync(join(folder, PACKAGE, 'dist/node/kerf-entry.cjs.bytecode'));

async function expectDesktopWindow(kerf) {
  const electron = scratchFolder({ electron: '#!/bin/sh\nprintf "%s\\n" "$@"' });
  const env = { DISPLAY: 'unused', ELECTRON_OVERRIDE_DIST_PATH: electron };
  expect(existsSync(join(kerf.folder, 'node_modules/electron/install.js'))).toBe(true);
  const [app, ...rest] = (await kerf.out(['app.log'], { env })).trim().split('\n');
  expect([app, ...rest.slice(-2)]).toEqual([join(kerf.folder, PACKAGE), '--', kerf.log]);
  const { main } = JSON.parse(readFileSync(join(app, 'package.json'), 'utf8'));
  expect([main, 'dist/node/preload.cjs'].filter((path) => !existsSync(join(app, path)))).toEqual([]);
}

describe('from a tarball', () => {
  let tarball;

  beforeAll(async () => {
    await succeed('npm', ['pack', '--pack-destination', top], { cwd: ROOT });
    tarball = join(
      top,
      readdirSync(top).find((name) => name.endsWith('.tgz')),
    );
  });

  test('it holds the licences, and nothing made for this machine', async () => {
    const paths = (await succeed('tar', ['-tzf', tarball])).replace(/^package\//gm, '').split('\n');
    expect(paths).toEqual(expect.arrayContaining(['LICENSE', `dist/node/${NOTICES}`, `dist/renderer/${NOTICES}`]));
    expect(paths.filter((path) => /\.(node|o|bytecode|tsbuildinfo)$|^test\/|native\/build/.test(path))).toEqual([]);
  });

  test('its files add up to less than 15 MB', async () => {
    const listing = await succeed('npm', ['pack', '--dry-run', '--ignore-scripts', '--json'], { cwd: ROOT });
    expect(Number(/"unpackedSize": (\d+)/.exec(listing)[1])).toBeLessThan(15e6);
  });

  test('everything works, on the native path', async () => {
    const kerf = await install('tarball', tarball);
    await kerf.expectReading({ native: true });
    await kerf.expectWorkers();
    await kerf.expectLibrary();
    await kerf.expectLateLibraries();
    await kerf.expectServing();
    await expectDesktopWindow(kerf);
    expect(hasBytecode(kerf)).toBe(true);
    expect(filesNamingCheckout(join(kerf.folder, PACKAGE))).toEqual([]);
  });

  test('without a compiler it works, and says what the fast path needs', async () => {
    const kerf = await install('no-compiler', tarball, { env: NO_COMPILER });
    await kerf.expectReading({ native: false });
    expect(await kerf.out(['info', 'app.log'])).toContain('run: kerf setup');
    expect(await kerf.run(['setup'], { env: NO_COMPILER })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/For the fast path, .*, then run `kerf setup`/),
    });
  });

  test('with install scripts off it works, and the command that it names brings the fast path', async () => {
    const kerf = await install('no-scripts', tarball, { flags: ['--ignore-scripts'] });
    await kerf.expectReading({ native: false });
    await kerf.expectServing();
    const [, command] = /run: kerf (\w+)/.exec(await kerf.out(['info', 'app.log']));
    await kerf.out([command]);
    await kerf.expectReading({ native: true });
    expect(hasBytecode(kerf)).toBe(true);
  });
});

describe('from git', () => {
  const repository = join(top, 'repository');

  // A repository of the files as they are now, committed or not.
  beforeAll(async () => {
    const listed = await succeed('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
      cwd: ROOT,
    });
    for (const path of listed.split('\0').filter((each) => each && existsSync(join(ROOT, each)))) {
      cpSync(join(ROOT, path), join(repository, path));
    }
    const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'];
    for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Kerf']]) {
      await succeed('git', [...settings.flatMap((setting) => ['-c', setting]), ...args], { cwd: repository });
    }
  });

  test('it is built on the way, and works on the native path', async () => {
    const kerf = await install('git', `git+file://${repository}`);
    expect(hasBytecode(kerf)).toBe(true);
    await kerf.expectReading({ native: true });
    await kerf.expectServing();
    await expectDesktopWindow(kerf);
  });

  test('with install scripts off and no compiler it still works', async () => {
    const kerf = await install('git-no-scripts', `git+file://${repository}`, { flags: ['--ignore-scripts'] });
    const env = { ...NO_COMPILER, npm_config_prefer_offline: 'true' };
    expect(await kerf.out(['info', 'app.log'], { env })).toMatch(/^Format .*run: kerf setup\)\n$/s);
    await kerf.expectReading({ native: false });
    await kerf.expectServing();
  });
});
