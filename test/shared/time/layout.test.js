import { expect, test } from 'vitest';
import { UTF8, codecNamed } from '../../../electron/engine/io/bytes/codecs.ts';
import { readTimestamps } from '../../../shared/format/detect/infer/choose-layout.ts';
import { ISO_LAYOUT, parseLayout, roughExpression } from '../../../shared/time/layout.ts';
import { monthNamed } from '../../../shared/time/month-names.ts';

function read(layout, text) {
  const [time] = readTimestamps(layout, [text], UTF8).times;
  return Number.isNaN(time) ? null : new Date(Math.floor(time / 1000)).toISOString();
}

const SPELLINGS = [
  ['%F %T', '2026-03-01 10:00:00,25', '2026-03-01T10:00:00.250Z'],
  ['%Y%m%d%H%M%S%f', '20260301100000250', '2026-03-01T10:00:00.250Z'],
  ['%Y%m%d-%H:%M:%S:%L', '20260301-9:5:7:25', '2026-03-01T09:05:07.025Z'],
  ['%D %R', '3/1/69 10:00', '1969-03-01T10:00:00.000Z'],
  ['%D %R', '3/1/68 10:00', '2068-03-01T10:00:00.000Z'],
  ['%Y-%j %T', '2024-366 10:00:00', '2024-12-31T10:00:00.000Z'],
  ['%A, %e %B %Y %T %Z', 'dimanche,  1 février 2026 10:00:00 CET', '2026-02-01T09:00:00.000Z'],
  ['%F %I:%M %p', '2026-03-01 12:05 AM', '2026-03-01T00:05:00.000Z'],
  ['%F %I:%M %p', '2026-03-01 12:05\u202fp.m.', '2026-03-01T12:05:00.000Z'],
  ['%F %I:%M %p', '2026-03-01 3:05 p. m.', '2026-03-01T15:05:00.000Z'],
  ['%Y年%m月%d日 %p%I:%M', '2026年3月1日 下午3:05', '2026-03-01T15:05:00.000Z'],
  ['%Y. %m. %d. %p %I:%M', '2026. 3. 1. 오전 12:05', '2026-03-01T00:05:00.000Z'],
  ['%F%[T_]%T%#z', '2026-03-01_10:00:00 GMT+5:30', '2026-03-01T04:30:00.000Z'],
  ['%F %T%#z', '2026-03-01 10:00:00 -1234', '2026-03-01T10:00:00.000Z'],
  ['%F %T', '2026-03-01 24:00:00', '2026-03-02T00:00:00.000Z'],
  ['%s', '1772359200250', '2026-03-01T10:00:00.250Z'],
];

test.each(SPELLINGS)('%s reads %s', (layout, text, time) => {
  expect(read(layout, text)).toBe(time);
  expect(text).toMatch(new RegExp(`^${roughExpression(parseLayout(layout))}`));
});

test.each([
  ['%F %T', '2026-02-29 10:00:00'],
  ['%F %T', '2026-13-01 10:00:00'],
  ['%F %T', '2026-03-01 10:60:00'],
  ['%F %T', '2026-03-01 10:00:001'],
  ['%F %I:%M %p', '2026-03-01 13:05 PM'],
  ['%d %b %Y', '1 Marsh 2026'],
  ['%F %T %z', '2026-03-01 10:00:00 INFO'],
])('%s finds no time in %s', (layout, text) => expect(read(layout, text)).toBeNull());

test.each([
  ['2026-01-01T12:00:27.87+00:20', '2026-01-01T11:40:27.870Z'],
  ['2026-03-01 10:00:00+00:20', '2026-03-01T09:40:00.000Z'],
  ['2026-03-01T10:00:00-23:59', '2026-03-02T09:59:00.000Z'],
  ['2026-03-01t10:00:00.1234567890123z', '2026-03-01T10:00:00.123Z'],
  ['2026-03-01T10:00:00-00:00', '2026-03-01T10:00:00.000Z'],
  ['2016-12-31T15:59:60-08:00', '2017-01-01T00:00:00.000Z'],
])('RFC 3339 allows %s', (text, time) => expect(read(ISO_LAYOUT, text)).toBe(time));

test.each(['-10:20', '-17:00', '-10:20:00', ' -10:20', '-1020', '+24:00', '+10:60'])(
  '%j after a time is no offset',
  (rest) => {
    expect(read(ISO_LAYOUT, `2026-03-01 10:00:00${rest}`)).toBe('2026-03-01T10:00:00.000Z');
  },
);

test('a layout that cannot work is refused, with the reason', () => {
  expect(() => parseLayout('%Y-%m-%d %Q')).toThrow(/unknown directive %Q/);
  expect(() => parseLayout('%Y %H:%M')).toThrow(/is incomplete/);
});

const LOCALES = 'en de de-AT fr es it pt nl sv da nb fi pl cs hu ro tr ru'.split(' ');

test.each(LOCALES)('months are known as %s names them, in any case and code page', (locale) => {
  const codecs = [
    UTF8,
    ...({ de: ['Windows-1252'], 'de-AT': ['Windows-1252'], hu: ['Windows-1250'] }[locale] ?? []).map(codecNamed),
  ];
  for (const width of ['short', 'long']) {
    const writer = new Intl.DateTimeFormat(locale, { month: width, day: 'numeric', timeZone: 'UTC' });
    for (let month = 1; month <= 12; month++) {
      const parts = writer.formatToParts(Date.UTC(2026, month - 1, 5));
      const name = parts.find(({ type }) => type === 'month').value.replace('.', '');
      if (/\d/.test(name)) continue;
      for (const bytes of codecs.flatMap((codec) => [name, name.toLocaleUpperCase(locale)].map(codec.encode)))
        expect(monthNamed(bytes, 0, bytes.length), name).toBe(month);
    }
  }
});
