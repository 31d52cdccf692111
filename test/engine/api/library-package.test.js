// The built library, as a program finds it by the package's name.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../../build/project.mjs';
import { incidentLog, outage } from '../../support/incident-log.js';
import { REQUIRING_PROGRAM, TSC, TYPED_PROJECT, WELL_BEHAVED } from '../../support/library-user.js';
import { scratch } from '../../support/scratch.js';

/** Runs Node in a project that has these files and the package. It must end by itself, with nothing on stderr. */
function outputIn(files, ...args) {
  const box = scratch();
  for (const [name, text] of Object.entries(files)) box.file(name, text);
  mkdirSync(box.path('node_modules'));
  symlinkSync(ROOT, box.path('node_modules/kerf-log-viewer'), 'junction');
  const options = { cwd: box.folder, encoding: 'utf8', timeout: 50_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
  expect({ status, stderr }, stdout).toEqual({ status: 0, stderr: '' });
  return stdout;
}

test('it can be required, starts workers, and leaves the process alone', () => {
  const files = { 'large.log': '2026-03-01 10:00:00 INFO shop - the order was accepted\n'.repeat(500_000) };
  // A worker cannot start with this flag, so it must not inherit the program's.
  const report = JSON.parse(outputIn(files, '--input-type=commonjs', '--eval', REQUIRING_PROGRAM));
  expect(report).toMatchObject({ entries: 500_000, ...WELL_BEHAVED });
});

test('its types compile in a strict project', () => {
  expect(outputIn(TYPED_PROJECT, TSC)).toBe('');
});

const MANUAL = readFileSync(join(ROOT, 'docs/reference/library.md'), 'utf8');
const EXAMPLES = [...MANUAL.matchAll(/^```js\r?\n(.*?)^```/gms)].map(([, code]) => code);
const PRINTED = [/^(2026-03-01T11:00\S+ error\n){2}[1-9]\d*\n$/, /stopped\n$/, /^field-unknown hots\n$/];

test.each(EXAMPLES.map((code, index) => ({ code, index })))("the manual's example $index runs", ({ code, index }) => {
  const files = { 'app.log': incidentLog(outage, { step: 5000 }), 'example.mjs': code };
  expect(EXAMPLES).toHaveLength(PRINTED.length);
  expect(outputIn(files, 'example.mjs')).toMatch(PRINTED[index]);
});
