import { expect, test } from 'vitest';
import { Registry } from '../../../renderer/platform/registry.ts';

test('items stand by their order, and otherwise as they were added', () => {
  const registry = new Registry();
  registry.add('last', { order: 100 });
  registry.add('first');
  registry.add('third', { order: 20 });
  registry.add('second');
  expect(registry.items).toEqual(['first', 'second', 'third', 'last']);
});
