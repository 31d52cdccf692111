// Invents ways to spell a timestamp and to lay out a header, and expects the true times back.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PLAIN_TEXT } from '../../../shared/format/builtin/general.ts';
import { readLines } from '../../support/sample-of.js';
import { runs } from '../../support/soak.js';

const pad = (number, width = 2) => String(number).padStart(width, '0');
const oneOf = (...choices) => fc.constantFrom(...choices);

/** Names come from the runtime's own locale data, not from Kerf's tables. */
const namers = new Map();
function nameIn(locale, unit, width, date) {
  const key = [locale, unit, width].join();
  const day = unit === 'month' ? { day: 'numeric' } : {};
  if (!namers.has(key)) namers.set(key, new Intl.DateTimeFormat(locale, { [unit]: width, ...day, timeZone: 'UTC' }));
  return namers
    .get(key)
    .formatToParts(date)
    .find(({ type }) => type === unit).value;
}

const numericDate = fc
  .record({
    order: oneOf('Ymd', 'dmY', 'mdY', 'ymd', 'dmy', 'mdy', 'md', 'dm'),
    mark: oneOf('-', '/', '.', '_', '|', ''),
    isPadded: fc.boolean(),
  })
  .filter(({ order, mark }) => order.length === 3 || /[-/.]/.test(mark))
  .map(({ order, mark, isPadded }) => ({
    hasYear: order.length === 3,
    isCompact: mark === '',
    write(date) {
      const number = (value) => pad(value, isPadded || mark === '' ? 2 : 1);
      const year = date.getUTCFullYear();
      const parts = { Y: year, y: pad(year % 100), m: number(date.getUTCMonth() + 1), d: number(date.getUTCDate()) };
      return [...order].map((part) => parts[part]).join(mark);
    },
  }));

const namedDate = fc
  .record({
    template: oneOf(
      'b d',
      'd b',
      'b d Y',
      'b d, Y',
      'd b Y',
      'd-b-Y',
      'd/b/Y',
      'd. b Y',
      'Y b d',
      'Y-b-d',
      'dbY',
      'd-b-y',
    ),
    locale: oneOf('en', 'de', 'de-AT', 'fr', 'es', 'it', 'pt', 'nl', 'sv', 'da', 'nb', 'pl', 'ru'),
    width: oneOf('short', 'long'),
    letterCase: oneOf('toString', 'toUpperCase', 'toLowerCase'),
    weekday: oneOf('', '', ' ', ', '),
  })
  .map(({ template, locale, width, letterCase, weekday }) => ({
    hasYear: /y/i.test(template),
    write(date) {
      const name = nameIn(locale, 'month', width, date)[letterCase]();
      const month = /b[ ,]|b$/.test(template) ? name : name.replace('.', '');
      const year = date.getUTCFullYear();
      const parts = { Y: year, y: pad(year % 100), b: month, d: date.getUTCDate() };
      const start = weekday === '' ? '' : nameIn('en', 'weekday', 'short', date) + weekday;
      return start + template.replace(/[Yybd]/g, (part) => parts[part]);
    },
  }));

const clock = fc
  .record({
    mark: oneOf(':', ':', ':', '.', '-', '_', ''),
    fraction: oneOf('', '', '.3', ',3', '.6', '.9', ':3'),
    halves: oneOf(null, null, null, [' AM', ' PM'], ['am', 'pm'], ['\u202fa.m.', '\u202fp.m.']),
    isPadded: fc.boolean(),
  })
  .filter(({ mark, fraction, halves }) => mark === ':' || (fraction !== ':3' && halves === null))
  .map(({ mark, fraction, halves, isPadded }) => ({
    mark,
    unit: 10 ** Math.max(0, 6 - Number(fraction[1] ?? 0)),
    write(date, micros) {
      const hour = date.getUTCHours();
      const shown = pad(halves ? hour % 12 || 12 : hour, isPadded || mark !== ':' ? 2 : 1);
      const digits = fraction && fraction[0] + `${pad(micros, 6)}000`.slice(0, Number(fraction[1]));
      const half = halves?.[hour < 12 ? 0 : 1] ?? '';
      return [shown, pad(date.getUTCMinutes()), pad(date.getUTCSeconds())].join(mark) + digits + half;
    },
  }));

const zone = oneOf(
  ['', 0],
  ['', 0],
  ['', 0],
  [' UTC', 0],
  [' +0530', 5.5],
  [' -08:00', -8],
  [' CEST', 2],
  [' GMT+3', 3],
);

const writtenTimestamp = fc
  .record({
    date: fc.oneof(numericDate, namedDate),
    joint: oneOf(' ', ' ', 'T', '_', ', ', ' - ', '@', '|', ''),
    clock,
    zone,
  })
  .filter(({ date, joint, clock: { mark } }) => joint !== '' || (date.isCompact && mark === ''))
  // Without a year, only a clock with colons makes a row of numbers a time; and "MarT10" is no month.
  .filter(({ date, joint, clock: { mark } }) => date.hasYear || (mark === ':' && joint !== 'T'))
  .map(({ date, joint, clock: { write, unit }, zone: [zoneText, hours] }) => ({
    unit,
    write(time) {
      const shown = new Date(Math.floor(time / 1000) + hours * 3_600_000);
      return date.write(shown) + joint + write(shown, time % 1e6) + zoneText;
    },
  }));

const epochTimestamp = oneOf(
  { unit: 1e6, write: (time) => `${time / 1e6}` },
  { unit: 1e3, write: (time) => `${Math.floor(time / 1e6)}.${pad((time % 1e6) / 1e3, 3)}` },
  { unit: 1e3, write: (time) => `${time / 1e3}` },
  { unit: 1, write: (time) => `${time}` },
  { unit: 1, write: (time) => `${time}000` },
);

const HEADERS = [
  '{timestamp} {LEVEL} {message}',
  '[{timestamp}] [{level}] {message}',
  '{LEVEL} [{thread}] {timestamp} {message}',
  '{host} {timestamp} {LEVEL} {logger}: {message}',
  '{timestamp} [{thread}] {LEVEL} {logger} - {message}',
  '{timestamp} | {host} | {LEVEL} | {message}',
  '{host} app[{pid}]: {timestamp} <{level}> {message}',
  '{timestamp}\t{pid}\t{Level}\t{message}',
  '[{LEVEL}] ({timestamp}) {message}',
];
const LEVELS = ['info', 'info', 'debug', 'warn', 'error'];
const MESSAGES = [
  'cache warmed in 12 ms',
  'lease renewed until 2031-05-06 07:08:09',
  'peer 10.1.2.3 gave an error after 00:00:07',
  'order 1500000000 shipped',
  'nothing to do',
];
const TRACE = ['java.lang.IllegalStateException: stale', '\tat a.B.c(B.java:7)'];

const log = fc.record({
  timestamp: fc.oneof({ arbitrary: writtenTimestamp, weight: 9 }, { arbitrary: epochTimestamp, weight: 1 }),
  header: oneOf(...HEADERS),
  hasBanner: fc.boolean(),
  month: fc.integer({ min: 0, max: 10 }),
  // Past the 12th and over a midnight or two, so that the log itself determines the order of its dates.
  day: fc.integer({ min: 13, max: 27 }),
  entries: fc.array(
    fc.record({ step: fc.integer({ min: 3000, max: 9000 }), micros: fc.nat(999_999), pick: fc.nat(999) }),
    {
      minLength: 30,
      maxLength: 30,
    },
  ),
});

function write({ timestamp, header, hasBanner, month, day, entries }) {
  const lines = hasBanner ? [{ text: 'Acme server 4.2.1, built 2019-07-08 09:10:11' }, { text: '=====' }] : [];
  let second = Date.UTC(2026, month, day) / 1000;
  for (const [index, { step, micros, pick }] of entries.entries()) {
    second += step;
    const time = second * 1e6 + micros - (micros % timestamp.unit);
    const level = LEVELS[(index + (pick % 2)) % LEVELS.length];
    const message = MESSAGES[(index + (pick % 3)) % MESSAGES.length];
    const values = {
      timestamp: timestamp.write(time),
      level,
      Level: level[0].toUpperCase() + level.slice(1),
      LEVEL: level.toUpperCase().padEnd(5),
      thread: ['main', 'pool 2 worker 7'][pick % 2],
      host: ['web-a', 'db.example.org'][pick % 2],
      logger: ['shop.Cart', 'org.example.net.Pool'][pick % 2],
      pid: 4000 + (pick % 3),
      message,
    };
    lines.push({ text: header.replace(/\{(\w+)\}/g, (_, name) => values[name]), truth: { time, level, message } });
    if (index % 9 === 4)
      lines.push(...[...TRACE, `Caused by: expired at ${timestamp.write(time - 864e8)}`].map((text) => ({ text })));
  }
  return lines;
}

test('inference alone gets back the time, level and message of every entry', () => {
  fc.assert(
    fc.property(log, (plan) => {
      const lines = write(plan);
      const texts = lines.map(({ text }) => text);
      const { entries, format, warnings } = readLines(texts, { known: [PLAIN_TEXT] });
      const read = entries.map((entry) => entry && { time: entry.time, level: entry.level, message: entry.message });
      expect(read, `${texts[3]}\n${format.time?.format}`).toEqual(lines.map(({ truth }) => truth ?? null));
      expect(warnings, texts[3]).toEqual([]);
    }),
    { seed: 20_260_301, numRuns: runs(300, 40), endOnFailure: true },
  );
});

test('the known formats never keep a log whose times they would misread', () => {
  fc.assert(
    fc.property(log, (plan) => {
      const lines = write(plan);
      const texts = lines.map(({ text }) => text);
      const { entries, format } = readLines(texts);
      const times = entries.map((entry) => entry?.time ?? null);
      expect(times, `${texts[3]}\n${format.name}`).toEqual(lines.map(({ truth }) => truth?.time ?? null));
    }),
    { seed: 7, numRuns: runs(300, 40), endOnFailure: true },
  );
});
