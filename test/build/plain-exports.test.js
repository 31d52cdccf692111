import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'rolldown';
import { expect, test } from 'vitest';
import { plainExports } from '../../build/plain-exports.mjs';
import { scratch } from '../support/scratch.js';

test('what a chunk shares is a plain property, unless it may change', async () => {
  const box = scratch();
  box.file('both.js', 'export let count = 0; export const add = () => count++; export class Kind {}');
  const input = ['a.js', 'b.js'].map((name) => box.file(name, "export * from './both.js';"));
  const output = { dir: box.path('out'), format: 'cjs', chunkFileNames: 'both.cjs', minifyInternalExports: false };
  await build({ input, plugins: [plainExports], output });
  const both = createRequire(import.meta.url)(join(output.dir, 'both.cjs'));
  const isPlain = (name) => 'value' in Object.getOwnPropertyDescriptor(both, name);
  expect(['add', 'Kind', 'count'].map(isPlain)).toEqual([true, true, false]);
  both.add();
  expect(both.count).toBe(1);
});
