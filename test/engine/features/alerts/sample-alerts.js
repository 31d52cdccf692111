import { expect } from 'vitest';
import { alertOf } from '../../../../electron/engine/features/alerts/channels/alert.ts';
import { readRules } from '../../../../electron/engine/features/alerts/read-rules.ts';

export function alertWith(texts, { name = 'errors', count = texts.length } = {}) {
  const samples = texts.map((raw) => ({
    time: null,
    level: 'error',
    message: raw,
    fields: new Map(),
    raw,
    source: 'a.log',
    offset: 0,
  }));
  return alertOf({ name, query: 'level>=error', when: { kind: 'match' } }, { kind: 'match', count, samples });
}

/** JSON is YAML too. */
export const rulesText = (...rules) => JSON.stringify({ version: 1, rules }, null, 1);

export function channelOf(item, environment = {}, folder = '.') {
  const { rules, errors } = readRules(rulesText({ name: 'r', sources: 'a.log', notify: [item] }), folder, environment);
  expect(errors).toEqual([]);
  return rules[0].channels[0];
}
