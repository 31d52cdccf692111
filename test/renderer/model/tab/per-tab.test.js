import { expect, test } from 'vitest';
import { createFeatureStates, perTab } from '../../../../renderer/model/tab/per-tab.ts';

test('each tab gets a state of its own, once, and before anything asks for it', () => {
  const created = [];
  const stateOf = perTab((tab) => ({ number: created.push(tab.id) }));
  const [one, other] = [{ id: 'one' }, { id: 'other' }];
  for (const tab of [one, other]) tab.owner = tab;
  createFeatureStates(one);
  createFeatureStates(other);
  expect(created).toEqual(['one', 'other']);
  expect([stateOf(other), stateOf(one)]).toEqual([{ number: 2 }, { number: 1 }]);
  expect(created).toEqual(['one', 'other']);
  expect(stateOf({ id: 'the upper pane', owner: one })).toBe(stateOf(one));
});
