import { expect, test } from 'vitest';
import { scratch } from '../../support/scratch.js';
import { send, startHttp } from './destinations/sending.js';

/** The ids of a log's entries, as a store receives them. */
async function idsOf(path, options) {
  const { host, requests } = await startHttp(() => [200, { errors: false }]);
  await send(path, `elasticsearch://${host}`, options);
  return requests.flatMap(({ body }) => body.match(/(?<="_id":")\w+/g));
}

test('another host, folder or redaction gives other ids', async () => {
  const box = scratch();
  const text = '2026-03-01T10:00:00Z INFO same\n'.repeat(2);
  const path = box.file('a/app.log', text);
  const ids = await idsOf(path);
  expect(await idsOf(path)).toEqual(ids);
  const others = [
    await idsOf(path, { host: 'web2' }),
    await idsOf(path, { redact: true }),
    await idsOf(box.file('b/app.log', text)),
  ];
  expect(new Set([ids, ...others].flat()).size).toBe(8);
});

test('the next file of a name has other ids, even if its records start with the same line', async () => {
  const box = scratch();
  const record = (msg) => `${JSON.stringify({ version: 1, time: '2026-03-01T10:00:00Z', msg }, null, 2)}\n`;
  const ids = [];
  for (const message of ['one', 'two']) ids.push(...(await idsOf(box.file('app.log', record(message).repeat(3)))));
  expect(new Set(ids).size).toBe(6);
});
