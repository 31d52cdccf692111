// The desktop app as electron-builder packs it, around a script that stands in for Electron's binary. Nothing is
// downloaded, so there are no fuses and no installers.
import { existsSync, mkdirSync, readFileSync, readdirSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { appConfig } from '../../build/app/config.mjs';
import { appIn, findApp } from '../../build/app/layout.mjs';
import { packageApp } from '../../build/app/package-app.mjs';
import { stageApp, stageSystemFiles } from '../../build/app/stage.mjs';
import { NOTICES } from '../../build/notices.mjs';
import { scratchFolder } from '../support/scratch-folder.js';
import { InstalledCopy, filesNamingCheckout, lastingFolder, succeed } from './installed-copy.js';

/** electron-builder's own copies. */
const requireOfBuilder = createRequire(createRequire(import.meta.url).resolve('app-builder-lib'));

/** As Node, it is Node under its own name. As Electron, it prints its arguments. */
const STAND_IN = `#!/bin/sh
[ "$ELECTRON_RUN_AS_NODE" = 1 ] || exec printf '%s\\n' "$@"
self=$(readlink -f "$0")
STAND_IN=$self exec '${process.execPath}' --require "\${self%/*}/own-name.cjs" "$@"
`;

describe.runIf(process.platform === 'linux')('the packed app', () => {
  const top = lastingFolder();
  const moved = join(top, 'opt with space');
  const app = appIn(moved);
  let kerf;

  beforeAll(async () => {
    const electronDist = join(top, 'electron');
    mkdirSync(join(electronDist, 'resources'), { recursive: true });
    writeFileSync(join(electronDist, 'electron'), STAND_IN, { mode: 0o755 });
    writeFileSync(join(electronDist, 'own-name.cjs'), 'process.execPath = process.env.STAND_IN;');
    await packageApp(join(top, 'release'), { dir: true, electronDist, electronFuses: null });
    renameSync(join(findApp(join(top, 'release')).binary, '..'), moved);
    symlinkSync(app.command, join(top, 'kerf'));
    kerf = new InstalledCopy(join(top, 'kerf'), top);
  });

  test('its archive holds the shell, no package, and nothing that names the checkout', () => {
    const extracted = join(top, 'extracted');
    requireOfBuilder('@electron/asar').extractAll(join(app.resources, 'app.asar'), extracted);
    expect(readdirSync(extracted).sort()).toEqual(['dist', 'package.json']);
    expect(readdirSync(join(extracted, 'dist')).sort()).toEqual(['native', 'node', 'renderer']);
    const { main } = JSON.parse(readFileSync(join(extracted, 'package.json'), 'utf8'));
    expect(readFileSync(join(extracted, main), 'utf8')).toContain(appConfig().appId);
    expect([...filesNamingCheckout(extracted), ...filesNamingCheckout(moved)]).toEqual([]);
  });

  test('the preload, the bytecode, the licences and the manual lie outside the archive', () => {
    const built = ['node/preload.cjs', 'node/kerf-entry.cjs.bytecode', `node/${NOTICES}`, `renderer/${NOTICES}`];
    const paths = [
      ...built.map((path) => `app.asar.unpacked/dist/${path}`),
      'LICENSE',
      'manual/README.md',
      'manual/docs/guides/window.md',
    ];
    expect(paths.filter((path) => !existsSync(join(app.resources, path)))).toEqual([]);
  });

  test('its command runs the engine on the native path, through a link', async () => {
    await kerf.expectReading({ native: true });
    await kerf.expectWorkers();
    await kerf.expectLateLibraries();
    await kerf.expectServing();
    expect(await kerf.out(['setup'])).toContain('nothing to set up');
  });

  test("its command opens the window with the app's own binary", async () => {
    const args = (await kerf.out(['app.log'], { env: { DISPLAY: 'unused' } })).trim().split('\n');
    expect(args.filter((argument) => argument !== '--no-sandbox')).toEqual(['--', kerf.log]);
  });

  test('what its command runs for the user is not turned into Node', async () => {
    expect(await kerf.out(['slice', '--command', 'echo "as node: [$ELECTRON_RUN_AS_NODE]"'])).toBe('as node: []\n');
  });
});

test("the whole configuration, fuses and other systems too, fits electron-builder's schema", async () => {
  const { validateConfiguration } = requireOfBuilder('./util/config/config.js');
  const logger = { isEnabled: false };
  await expect(validateConfiguration(appConfig(), logger)).resolves.toBeUndefined();
  await expect(validateConfiguration({ ...appConfig(), nsis: { oneClik: true } }, logger)).rejects.toThrow('nsis');
});

test('the deb gets the command and its completions', async () => {
  const folder = scratchFolder();
  stageApp(folder);
  const sourceOf = Object.fromEntries(stageSystemFiles(folder).map((pair) => pair.split('=').reverse()));
  expect(readFileSync(sourceOf['/usr/bin/kerf'], 'utf8')).toContain(appIn('/opt/Kerf', 'linux').command);
  expect(readFileSync(sourceOf['/usr/share/zsh/vendor-completions/_kerf'], 'utf8')).toMatch(/^#compdef kerf\n/);
  const script = sourceOf['/usr/share/bash-completion/completions/kerf'];
  expect(await succeed('bash', ['-c', 'source "$0"; complete -p kerf', script])).toContain('-F _kerf');
});
