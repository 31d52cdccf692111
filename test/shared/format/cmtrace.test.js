import { expect, test } from 'vitest';
import { commandLine } from '../../support/command.js';

const record = (message, time, { date = '03-14-2026', type = 1, file = 'cas.cpp:88' } = {}) =>
  `<![LOG[${message}]LOG]!><time="${time}" date="${date}" component="CAS" context="" type="${type}" thread="7" file="${file}">\r\n`;

function read(text, ...flags) {
  const kerf = commandLine();
  return kerf.entries(kerf.file('a.log', text), '--tz', 'Asia/Tokyo', ...flags);
}

test('the bias counts only where Configuration Manager wrote it', () => {
  const script = { file: 'Deploy.ps1' };
  const entries = read(
    [
      record('Berlin', '11:00:00.250-60'),
      record('Seattle', '03:00:00.250+420'),
      record('Delhi', '15:30:00.250-330'),
      record('London', '10:00:00.250+000'),
      record('Intune', '19:00:00.2500000', { date: '3-14-2026', file: '' }),
      record('the opposite sign', '19:00:00.250+540', script),
      record('always zero', '19:00:00.250+000', script),
      record('two signs', '19:00:00.250+-540', script),
      record('an ISO offset', '11:00:00.250+01:00', { ...script, date: '2026-03-14' }),
      'a server  $$<SMS_EXECUTIVE><03-14-2026 20:00:00.250-600><thread=26 (0x1A)>\r\n',
      'its imitation $$<Deploy><03-14-2026 19:00:00.250+000><thread=26>\r\n',
    ].join(''),
  );
  expect(entries.map(({ time }) => time)).toEqual(Array(11).fill('2026-03-14T10:00:00.250Z'));
});

test('a message of several lines is one entry, and a broken record loses nothing', () => {
  const entries = read(
    [
      `\ufeff${record('failed:\r\n2020-01-01 00:00:00 ERROR quoted\r\n', '11:00:00.000-60', { type: 3 })}`,
      '<![LOG[cut short\r\n',
      record('odd', '1:00:00 PM', { type: 0 }),
      `${record('slow', '11:00:01.000-60', { type: 2 })}stray\r\n`,
    ].join(''),
  );
  expect(entries).toMatchObject([
    { time: '2026-03-14T10:00:00.000Z', level: 'error', message: 'failed:\n2020-01-01 00:00:00 ERROR quoted' },
    { time: null, message: 'cut short' },
    { time: null, level: null, fields: { time: '1:00:00 PM', type: '0' } },
    { time: '2026-03-14T10:00:01.000Z', level: 'warn', message: 'slow\nstray' },
  ]);
  expect(entries[0].fields).toEqual({ component: 'CAS', thread: '7', file: 'cas.cpp:88' });
});

test('ranges and filters hold across blocks', () => {
  const kerf = commandLine();
  const records = Array.from({ length: 3600 }, (_, second) => {
    const clock = new Date(Date.UTC(2026, 2, 14, 11, 0, second)).toISOString().slice(11, 23);
    return record(`step ${second}${'\r\nmore of it'.repeat(12)}`, `${clock}-60`, { type: second % 10 ? 1 : 3 });
  });
  const log = kerf.file('a.log', records.join(''));
  const range = ['--since', '2026-03-14T10:10Z', '--until', '2026-03-14T10:50Z'];
  expect(kerf.out('slice', log, ...range)).toBe(records.slice(600, 3000).join(''));
  expect(kerf.out('slice', log, '-q', 'level=error component=CAS thread=7', '--count')).toBe('360\n');
});

test('a log that quotes a record keeps its own format', () => {
  const own = (second) => `2026-03-14T10:00:0${second}Z INFO read\n`;
  const entries = read(own(0) + record('quoted', '01:00:00.000-60') + own(1) + own(2));
  expect(entries.map(({ time }) => time)).toEqual([0, 1, 2].map((second) => `2026-03-14T10:00:0${second}.000Z`));
});
