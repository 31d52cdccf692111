import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { NOTICES, writeNotices } from '../../build/notices.mjs';
import { ROOT } from '../../build/project.mjs';
import { scratchFolder } from '../support/scratch-folder.js';

/** The notices of a bundle of one package, which lies inside another. */
function noticesFor(license, files) {
  const folder = 'node_modules/outer/node_modules/@scope/inner';
  const all = { 'package.json': JSON.stringify({ name: '@scope/inner', version: '1.2.3', license }), ...files };
  const root = scratchFolder(
    Object.fromEntries(Object.entries(all).map(([name, text]) => [`${folder}/${name}`, text])),
  );
  writeNotices(root, [{ moduleIds: ['\0runtime', join(root, 'own.ts'), join(root, folder, 'lib/a.js')] }], root);
  return readFileSync(join(root, NOTICES), 'utf8');
}

test("a package's licence and notice files are copied", () => {
  expect(noticesFor('Apache-2.0', { 'LICENSE.md': 'The terms', NOTICE: 'The credits' })).toContain(
    '@scope/inner 1.2.3 (Apache-2.0)\n\nThe terms\n\nThe credits\n',
  );
});

test('an MIT package with no licence file gets its credits and the standard terms', () => {
  expect(noticesFor('MIT', { 'index.js': '/*! (c) Inner */ run()' })).toContain('(c) Inner */\n\nPermission is hereby');
});

test.each([
  ['GPL-3.0-only', { LICENSE: 'The terms' }, 'its licence (GPL-3.0-only) is not among'],
  [undefined, {}, 'its licence (none)'],
  ['ISC', {}, 'without the text'],
])('the build fails on the licence %s', (license, files, cause) => {
  expect(() => noticesFor(license, files)).toThrow(cause);
});

test.each([
  ['node', ['commander', 'node-sqlite3-wasm', 'nodemailer', 'safer-buffer']],
  ['renderer', ['react-dom', '@fontsource-variable/inter', '@fontsource-variable/jetbrains-mono']],
])('dist/%s names what it holds, and no build tool', (part, packages) => {
  const named = readFileSync(join(ROOT, 'dist', part, NOTICES), 'utf8').match(/(?<=={80}\n)\S+/g);
  expect(named).toEqual(expect.arrayContaining(packages));
  expect(named).not.toContain('typescript');
});

test('the lock file names no registry', () => {
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
  expect(Object.keys(packages).filter((path) => packages[path].resolved)).toEqual([]);
});
