import { accessSync, existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { DesktopUnavailable, requireDisplay } from '../../electron/cli/desktop/desktop-unavailable.ts';
import { installedElectron, obtainElectron } from '../../electron/cli/desktop/obtain-electron.ts';
import { electronArguments, runElectron } from '../../electron/cli/desktop/run-electron.ts';
import { scratchFolder } from '../support/scratch-folder.js';

// Root may write anywhere, so a folder's mode could not stand for a read-only install.
vi.mock('node:fs', async (original) => {
  const fs = await original();
  return { ...fs, accessSync: vi.fn(fs.accessSync) };
});

const PROJECT = resolve(import.meta.dirname, '../..');

const INSTALL = `
  fs.mkdirSync(__dirname + '/dist');
  fs.writeFileSync(__dirname + '/dist/electron', '');
  fs.writeFileSync(__dirname + '/path.txt', 'electron');`;

const packageWith = (installer) => scratchFolder({ 'install.js': `const fs = require('fs'); ${installer}` });
const binaryThat = (script) => join(scratchFolder({ electron: `#!/bin/sh\n${script}` }), 'electron');

async function expectUnavailable(attempt, cause) {
  await expect(attempt).rejects.toThrow(cause);
  await expect(attempt).rejects.toBeInstanceOf(DesktopUnavailable);
}

beforeEach(() => {
  vi.stubEnv('ELECTRON_OVERRIDE_DIST_PATH', undefined);
  vi.spyOn(process.stderr, 'write').mockReturnValue(true);
});

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

test('a display is needed', () => {
  expect(() => requireDisplay('linux', {})).toThrow('DISPLAY');
  expect(() => requireDisplay('darwin', { SSH_CONNECTION: 'a b c d' })).toThrow('ssh');
  expect(() => requireDisplay('linux', { DISPLAY: 'localhost:10', SSH_CONNECTION: 'a b c d' })).not.toThrow();
  expect(() => requireDisplay('linux', { WAYLAND_DISPLAY: 'wayland-0' })).not.toThrow();
  expect(() => requireDisplay('win32', {})).not.toThrow();
});

describe('obtaining Electron', () => {
  test('downloads it once, and never just to locate it', async () => {
    const folder = packageWith(INSTALL);
    expect(installedElectron(folder)).toBeNull();
    expect(existsSync(join(folder, 'dist'))).toBe(false);
    expect(await obtainElectron(folder)).toBe(join(folder, 'dist/electron'));
    expect(await obtainElectron(folder)).toBe(join(folder, 'dist/electron'));
    expect(process.stderr.write).toHaveBeenCalledOnce();
  });

  test('keeps it in the cache folder where the package may not be written', async () => {
    const installed = scratchFolder({
      'node_modules/@electron/get/index.js': '',
      'node_modules/electron/package.json': '{"version":"45.0.0"}',
      'node_modules/electron/install.js': `require('@electron/get'); const fs = require('fs'); ${INSTALL}`,
    });
    const folder = join(installed, 'node_modules/electron');
    function obtainWithConfigFolder(home) {
      vi.stubEnv('KERF_HOME', home);
      accessSync.mockImplementationOnce(() => {
        throw new Error('EACCES');
      });
      return obtainElectron(folder);
    }
    const home = scratchFolder({ file: '' });
    expect(await obtainWithConfigFolder(home)).toBe(join(home, 'cache/electron-45.0.0/dist/electron'));
    expect(await obtainWithConfigFolder(home)).toBe(join(home, 'cache/electron-45.0.0/dist/electron'));
    expect(process.stderr.write).toHaveBeenCalledOnce();
    expect(installedElectron(folder)).toBeNull();
    await expectUnavailable(obtainWithConfigFolder(join(home, 'file')), 'Set KERF_HOME');
  });

  test('says why a download failed, without its stack', async () => {
    const attempt = obtainElectron(packageWith(`throw new TypeError('fetch failed')`));
    await expectUnavailable(attempt, /^Electron could not be downloaded: its server cannot be reached\. [^\n]+$/);
  });

  test('gives up on a download that stalls', async () => {
    await expectUnavailable(obtainElectron(packageWith('setInterval(() => {}, 1000)'), 200), 'nothing arrived');
  });

  test('waits for one that is slow but moving', async () => {
    const folder = packageWith(`
      setInterval(() => fs.appendFileSync(require('os').tmpdir() + '/electron.zip', 'x'), 20).unref();
      setTimeout(() => { ${INSTALL} }, 3000);`);
    expect(await obtainElectron(folder, 2000)).toBe(join(folder, 'dist/electron'));
  });
});

describe('running Electron', () => {
  test('turns the sandbox off only for root', () => {
    expect(electronArguments({ paths: ['/a.log'] }, false)).toEqual([PROJECT, '--', '/a.log']);
    expect(electronArguments({ paths: ['/a.log'] }, true)).toEqual([PROJECT, '--no-sandbox', '--', '/a.log']);
  });

  test('passes the paths as they are, and never runs it as Node', async () => {
    vi.stubEnv('ELECTRON_RUN_AS_NODE', '1');
    const binary = binaryThat('printf "%s\\n" "$@" "as node: $ELECTRON_RUN_AS_NODE" > "$0.seen"');
    await runElectron(binary, { paths: ['/logs/a $b.log'] });
    expect(readFileSync(`${binary}.seen`, 'utf8')).toMatch(/\n--\n\/logs\/a \$b\.log\nas node: \n$/);
  });

  test.each([
    ['echo "The SUID sandbox helper binary was found, but" >&2; exit 133', /sudo chmod 4755 '.*chrome-sandbox'/],
    ['echo "libnss3.so: cannot open shared object file" >&2; exit 127', /could not start: libnss3\.so/],
    ['kill -KILL $$', /ended with SIGKILL/],
  ])('explains a failed start: %s', async (script, cause) => {
    await expectUnavailable(runElectron(binaryThat(script), { paths: [] }), cause);
  });

  test('explains a binary that cannot be run', async () => {
    await expectUnavailable(
      runElectron(join(scratchFolder({ electron: 'text' }), 'electron'), { paths: [] }),
      'EACCES',
    );
  });
});
