import { expect, test } from 'vitest';
import { writeExactTime, writeRange, writeTime } from '../../../../renderer/model/log/write-time.ts';
import { zoneNamed } from '../../../../shared/time/zone.ts';

const micros = (iso, extra = 0) => Date.parse(iso) * 1000 + extra;

test('times keep every digit, before 1970 and in a repeated hour too', () => {
  const [utc, berlin] = [zoneNamed('UTC'), zoneNamed('Europe/Berlin')];
  expect(writeTime(micros('2026-03-01T23:30:00Z', 250), berlin)).toBe('2026-03-02 00:30:00.000250');
  expect(writeTime(-1000, utc)).toBe('1969-12-31 23:59:59.999');
  expect(writeExactTime(micros('2026-10-25T00:30:00Z'), berlin)).toBe('2026-10-25 02:30:00+02:00');
  expect(writeExactTime(micros('2026-10-25T01:30:00Z'), berlin)).toBe('2026-10-25 02:30:00+01:00');
  expect(writeExactTime(0, zoneNamed('-03:30'))).toBe('1969-12-31 20:30:00-03:30');
  expect(writeRange({ from: 0, until: 60e6 }, utc)).toBe('01-01 00:00:00 – 00:01:00');
});
