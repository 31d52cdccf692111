// What `npm run build` has put in dist/.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { OPTIONAL_PEERS } from '../../build/optional-peers.mjs';
import { ROOT } from '../../build/project.mjs';
import { scratch } from '../support/scratch.js';

const built = (path) => join(ROOT, 'dist', path);

/** A call after a backtick or a bracket is text: code that ajv can generate, and advice in an error of AWS's. */
const requiredBy = (name) =>
  [...readFileSync(built(`node/${name}`), 'utf8').matchAll(/(?<![`[])\brequire\("([^"]+)"\)/g)].map(
    (match) => match[1],
  );

test('kerf runs as a command, and loads the server only to serve', () => {
  const result = spawnSync(built('node/kerf.cjs'), ['--help'], {
    encoding: 'utf8',
    env: { ...process.env, NODE_DEBUG: 'module' },
  });
  expect(result.stdout).toContain('serve');
  expect(result.stderr).toContain('kerf.cjs');
  expect(result.stderr).not.toMatch(/serve-command|node:http/);
});

test('the command starts from saved bytecode, and does without it when it is damaged', () => {
  const copy = join(scratch().folder, 'dist/node');
  cpSync(built('node'), copy, { recursive: true });
  const spy = join(copy, 'spy.js');
  writeFileSync(
    spy,
    "const vm = require('vm'); vm.Script = class extends vm.Script { constructor(...args) { super(...args); console.error(this.cachedDataRejected); } };",
  );
  const run = () =>
    spawnSync(process.execPath, ['--require', spy, join(copy, 'kerf.cjs'), '--version'], { encoding: 'utf8' });
  expect(run()).toMatchObject({ status: 0, stderr: expect.stringMatching(/^(false\n)+$/) });
  writeFileSync(join(copy, 'kerf-entry.cjs.bytecode'), 'damaged');
  expect(run()).toMatchObject({ status: 0, stderr: expect.stringContaining('true') });
});

test('the preload requires electron alone', () => {
  expect(requiredBy('preload.cjs')).toEqual(['electron']);
});

test('the bundles need no package but electron, and only the shell needs that', () => {
  const optional = ['@duckdb/node-bindings', 'bufferutil', 'utf-8-validate'];
  const needs = readdirSync(built('node'))
    .filter((name) => name.endsWith('.cjs'))
    .flatMap((name) =>
      requiredBy(name)
        .filter((target) => !isBuiltin(target) && !target.startsWith('./') && !optional.includes(target))
        .filter((target) => !OPTIONAL_PEERS.test(target))
        .map((target) => `${name}: ${target}`),
    );
  expect(needs).toEqual(['main.cjs: electron', 'preload.cjs: electron']);
});

test("the window's links are relative, so that they carry the server's token", () => {
  const links = [...readFileSync(built('renderer/index.html'), 'utf8').matchAll(/(?:src|href)="([^"]*)"/g)];
  expect(links.length).toBeGreaterThan(0);
  for (const [, link] of links) expect(link).toMatch(/^\.\//);
});

test('an unknown part is refused', () => {
  const result = spawnSync(process.execPath, [join(ROOT, 'build/build.mjs'), 'windows'], { encoding: 'utf8' });
  expect([result.status, result.stderr]).toEqual([2, expect.stringContaining('addon, node, window')]);
});
