import { expect, test } from 'vitest';
import { UTF8 } from '../../../electron/engine/io/bytes/codecs.ts';
import { toIso } from '../../../shared/time/micros.ts';
import { readTypedTime } from '../../../shared/time/typed-time.ts';
import { zoneNamed } from '../../../shared/time/zone.ts';

const micros = (iso) => Date.parse(iso) * 1000;

// In Berlin the current entry is already on 1 January.
const CONTEXT = {
  zone: 'Europe/Berlin',
  now: micros('2026-07-10T12:00:00Z'),
  reference: { time: micros('2023-12-31T23:30:00Z'), name: 'the current entry' },
  span: { first: micros('2023-12-20T00:00:00Z'), last: micros('2024-01-10T00:00:00Z') },
  sourceLayouts: [{ layout: '%d.%m.%y %H:%M:%S', zone: 'UTC' }],
  codec: UTF8,
};

test.each([
  ['2026', '2025-12-31T23:00:00.000Z'],
  ['2026-07', '2026-06-30T22:00:00.000Z'],
  ['2026-03-01 10', '2026-03-01T09:00:00.000Z'],
  ['2026-03-01T10:05+05:30', '2026-03-01T04:35:00.000Z'],
  ['2026-03-01 10:05:07,000250 UTC', '2026-03-01T10:05:07.000250Z'],
  ['2025-10-26 02:30', '2025-10-26T00:30:00.000Z'],
  ['2026-03-29 02:30', '2026-03-29T01:30:00.000Z'],
  ['10:05', '2024-01-01T09:05:00.000Z'],
  ['10:05Z', '2023-12-31T10:05:00.000Z'],
  ['12:05 am', '2023-12-31T23:05:00.000Z'],
  ['3pm', '2024-01-01T14:00:00.000Z'],
  ['1772359200', '2026-03-01T10:00:00.000Z'],
  ['1772359200250000999', '2026-03-01T10:00:00.250Z'],
  ['1h 30m ago', '2026-07-10T10:30:00.000Z'],
  ['+5m', '2023-12-31T23:35:00.000Z'],
  ['-1.5s', '2023-12-31T23:29:58.500Z'],
  ['02.01.24 10:00:00', '2024-01-02T10:00:00.000Z'],
  ['[02.01.24 10:00:00] ERROR pasted line', '2024-01-02T10:00:00.000Z'],
  ['[01/Mar/2026:11:00:00 +0100]', '2026-03-01T10:00:00.000Z'],
  ['Dec 24 18:00:00', '2023-12-24T17:00:00.000Z'],
  ['Jan  2 18:00', '2024-01-02T17:00:00.000Z'],
  ['24 December 6pm', '2023-12-24T17:00:00.000Z'],
  ['1 March 2026', '2026-02-28T23:00:00.000Z'],
  ['sunday 3pm', '2026-07-05T13:00:00.000Z'],
  ['friday 3pm', '2026-07-10T13:00:00.000Z'],
  ['13/04/2026 3pm', '2026-04-13T13:00:00.000Z'],
  ['yesterday midnight', '2026-07-08T22:00:00.000Z'],
  ['yesterday 3:12', '2026-07-09T01:12:00.000Z'],
  ['1 March 2026 10:00:00.123456', '2026-03-01T09:00:00.123456Z'],
  ['1 March 2026 10:00:00.5', '2026-03-01T09:00:00.500Z'],
  ['yesterday 3pm CET', '2026-07-09T14:00:00.000Z'],
  ['yesterday 3pm MESZ', '2026-07-09T13:00:00.000Z'],
  ['yesterday 3pm CST', '2026-07-09T21:00:00.000Z'],
  ['yesterday 3pm GMT+3', '2026-07-09T12:00:00.000Z'],
  ['yesterday 3pm UTC', '2026-07-09T15:00:00.000Z'],
])('%s is %s', async (text, expected) => expect(toIso((await readTypedTime(text, CONTEXT)).time)).toBe(expected));

test.each([
  ['yesterday 3pm CST', '2026-07-09T07:00:00.000Z'],
  ['24 December 6pm CST', '2023-12-24T10:00:00.000Z'],
  ['1 March 2026 10:00 -0600 (CST)', '2026-03-01T16:00:00.000Z'],
  ['24 December 6pm -0600 CST', '2023-12-25T00:00:00.000Z'],
])('in China, %s is %s', async (text, expected) => {
  expect(toIso((await readTypedTime(text, { ...CONTEXT, zone: 'Asia/Shanghai' })).time)).toBe(expected);
});

test.each([
  'soonish',
  '',
  '25:00',
  '24:30',
  '2026-02-30',
  '2026-13-01',
  '01/02/2026',
  '12345',
  'March madness',
  '999999999999d ago',
])('"%s" is refused', (text) =>
  expect(readTypedTime(text, CONTEXT)).rejects.toMatchObject({ kind: 'usage', message: expect.stringContaining(text) }),
);

test.each([
  ['Asia/Kathmandu', 5.75],
  ['america/new_york', -4],
  ['CET', 2],
  ['BST', 1],
  ['-03:30', -3.5],
  ['UTC+2', 2],
])('in July the zone %s is %d hours ahead', (name, hours) =>
  expect(zoneNamed(name).offsetAt(CONTEXT.now)).toBe(hours * 3600e6),
);

test.each(['Mars/Base', 'ART', '+25'])('the zone %s is refused', (name) => expect(() => zoneNamed(name)).toThrow(name));

test.each(['yesterday evening', 'last night', '04/03/2026 10am'])('"%s" is not guessed at', async (text) => {
  await expect(readTypedTime(text, CONTEXT)).rejects.toThrow(/Cannot read/);
});
