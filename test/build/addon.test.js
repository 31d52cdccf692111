import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../build/project.mjs';
import { builtFile } from '../../electron/engine/io/system/installation.ts';

const COMPILERS = process.platform === 'win32' ? [['cl']] : [process.env.CC, 'cc'].map((name) => [name, ['--version']]);
const hasCompiler = COMPILERS.some(([name, args]) => name && spawnSync(name, args).status === 0);

// The addon's tests skip themselves without it, which must not hide a build that has failed.
test.runIf(hasCompiler)('where there is a C compiler, the addon is built and loads', () => {
  const load = () => process.dlopen({ exports: {} }, builtFile('native/kerf.node'));
  expect(load, '`npm run build -- addon` builds it, or says why it cannot').not.toThrow();
});

test("each of the addon's folders includes only those before it", () => {
  const layers = ['simd', 'decode', 'io', 'matcher', 'binding'];
  const includes = layers.flatMap((from) => {
    const folder = join(ROOT, 'electron/native', from);
    const code = readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'));
    return [...code.join('').matchAll(/^#include "\.\.\/(\w+)\//gm)].map(([, to]) => ({ from, to }));
  });
  expect(includes.length).toBeGreaterThan(0);
  expect(includes.filter(({ from, to }) => !layers.slice(0, layers.indexOf(from)).includes(to))).toEqual([]);
});
