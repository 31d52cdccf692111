// The addon's tests skip themselves without it, which must not hide a build that has failed.
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { builtFile } from '../../electron/engine/installation.ts';

const COMPILERS = process.platform === 'win32' ? [['cl']] : [process.env.CC, 'cc'].map((name) => [name, ['--version']]);
const hasCompiler = COMPILERS.some(([name, args]) => name && spawnSync(name, args).status === 0);

test.runIf(hasCompiler)('where there is a C compiler, the addon is built and loads', () => {
  const load = () => process.dlopen({ exports: {} }, builtFile('native/kerf.node'));
  expect(load, '`npm run build -- addon` builds it, or says why it cannot').not.toThrow();
});
