// The file in layouts-1 is version 1 of the column layouts. It is never changed.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { connectEngine } from '../support/engine.js';
import { scratch } from '../support/scratch.js';

test('layouts.json, in which a layout is replaced only by one for the same format and mostly the same fields', async () => {
  const home = scratch().path('home');
  cpSync(join(import.meta.dirname, 'layouts-1'), home, { recursive: true });
  vi.stubEnv('KERF_HOME', home);
  const engine = connectEngine();
  const columns = [{ id: 'field:path', visible: true, width: 200, pinned: true, order: 2 }];
  const stored = { format: 'json', fields: ['status', 'path', 'took'], columns };
  expect(await engine.call('readLayouts', null)).toEqual([stored]);

  const unrelated = { format: 'json', fields: ['status', 'queue', 'job'], columns: [{ id: 'line', visible: true }] };
  expect(await engine.call('storeLayout', unrelated)).toEqual([unrelated, stored]);
  const reset = { format: 'json', fields: ['status', 'path', 'user'], columns: [] };
  expect(await engine.call('storeLayout', reset)).toEqual([unrelated]);
});
