import { expect, test } from 'vitest';
import { connectEngine } from '../../support/engine.js';
import { scratch } from '../../support/scratch.js';

test.each(['newest', 'toString', undefined])(
  'patterns ordered by %s are refused, with the orders there are',
  async (order) => {
    const engine = connectEngine();
    const log = await engine.openLog(scratch().file('a.log', '2026-03-01T10:00:00Z INFO up\n'));
    await expect(engine.call('listPatterns', { log, query: '', range: null, order })).rejects.toMatchObject({
      kind: 'usage',
      message: 'In a call to listPatterns, the parameter "order" must be one of most, fewest, severest.',
    });
  },
);
