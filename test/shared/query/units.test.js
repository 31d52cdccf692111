import { expect, test } from 'vitest';
import { nearestField } from '../../../shared/query/nearest-field.ts';
import { parseQuery } from '../../../shared/query/parse-query.ts';
import { unitWarning } from '../../../shared/query/unit-warning.ts';
import { FieldUnits, readQuantity } from '../../../shared/query/units.ts';
import { compileValueTest } from '../../../shared/query/value-test.ts';
import { withFieldRenamed } from '../../../shared/query/write-query.ts';

test('durations are read as milliseconds and sizes as bytes', () => {
  // prettier-ignore
  const durations = {
    '5.08s': 5080, '1m30s': 90_000, '1h2m3.5s': 3_723_500, '1h 30m': 5_400_000, '250µs': 0.25, '250μs': 0.25,
    '250us': 0.25, '70ns': 0.00007, '12 ms': 12, '2 Seconds': 2000, '-5ms': -5, '1,250 ms': 1250, '1,5s': 1500,
    '.5s': 500, '1e-05s': 0.01, '2d': 172_800_000, 'PT1M0.5S': 60_500, '0s': 0, '1.1s': 1100,
  };
  // prettier-ignore
  const sizes = {
    '900B': 900, '2MB': 2e6, '2 kB': 2000, '2KB': 2000, '1.5KiB': 1536, '512Mi': 2 ** 29, '4K': 4096, '3M': 3 * 2 ** 20,
    '12 bytes': 12, '1.1gb': 1.1e9,
  };
  for (const [text, amount] of Object.entries(durations))
    expect(readQuantity(text), text).toEqual({ dimension: 'duration', amount });
  for (const [text, amount] of Object.entries(sizes))
    expect(readQuantity(text), text).toEqual({ dimension: 'size', amount });
  for (const text of ['', '5', 's', '-', '5x', '1s2m', '1MB2kB', '3e5d', '1.2.3s', '5MB/s', '1m30', 'PT', '10:00:00'])
    expect(readQuantity(text), text).toBeNull();
});

test('a name gives a unit only where it plainly is one', () => {
  // prettier-ignore
  const symbols = {
    duration_ms: 'ms', latencyNanos: 'ns', size_kb: 'kB', heapMiB: 'MiB', 'http.elapsed-seconds': 's', ElapsedMilliseconds: 'ms',
    body_bytes_sent: 'B', 'event.duration': 'ns', durationMS: 'ms', took_s: 's', items: undefined, latency_min: undefined,
    bytes_per_sec: undefined, requestsPerSecond: undefined, s: undefined, took: undefined, plan_b: undefined,
  };
  for (const [name, symbol] of Object.entries(symbols)) expect(new FieldUnits(name).named?.symbol, name).toBe(symbol);
});

test.each([
  ['took>1s', ['5.08s', '1m', 1001, '1500.0', '00:00:02.5'], ['1000ms', '1s', 1000, '2MB', 'slow', null, true]],
  ['took>=1.1s', ['1100ms', '1100000us'], ['1099ms']],
  ['took<1000', ['999ms', '250µs', 5], ['1s']],
  ['took>"2 min"', ['121s'], ['2m0s']],
  ['size>1MB', ['1MiB', '2m', 1_000_001], ['1000kB', '5h']],
  ['heap>256m', ['1g', '512m'], ['128m']],
  ['latencyNanos>1.5ms', [1_500_001, '2ms'], [1_500_000]],
  ['duration_s>2', [3, '2500ms'], [2, '1500ms']],
  ['size_kb>=2MB', [2000], [1999]],
  ['duration_ms>1MB', [], [5e6, '2h']],
  ['duration_ms=1.5s', [1500, '1500.0', '1.5s'], [1.5]],
  ['took=63ms', ['63ms'], [63, '163ms', '0.063s']],
])('%s', (query, passing, failing) => {
  expect([...passing, ...failing].filter(compileValueTest(parseQuery(query)))).toEqual(passing);
});

test.each([
  ['took>1000', ['5s'], 'unit-assumed'],
  ['took>1s', [1.5], 'unit-assumed'],
  ['took>1MB', ['5s'], 'unit-mismatch'],
  ['size_kb>1s', [5], 'unit-mismatch'],
  ['took>1', ['slow'], 'field-not-numeric'],
  ['took>1s', ['5s', 0, '-'], undefined],
  ['took>0', ['5s'], undefined],
  ['status>=500', [200, '-'], undefined],
  ['duration_ms>1s', [5], undefined],
  ['size>1MB', [5], undefined],
])('%s on %j warns with %s', (query, values, code) => {
  expect(unitWarning(parseQuery(query), values)?.code).toBe(code);
});

test('the nearest field is found by path, then by spelling, then by words', () => {
  const names = ['level', 'status', 'http.response.status_code', 'userId', 'duration_ms', 'host', 'ip'];
  // prettier-ignore
  const nearest = {
    status_code: 'http.response.status_code', StatusCode: 'http.response.status_code', user_id: 'userId', hots: 'host',
    stauts: 'status', duration: 'duration_ms', hostname: 'host', colour: undefined,
  };
  for (const [typed, name] of Object.entries(nearest)) expect(nearestField(typed, names)?.name, typed).toBe(name);
});

test('renaming a field leaves texts, values and other fields alone', () => {
  expect(withFieldRenamed('code=1 "code=2" (-code in (3) OR x.code>4 a=code=5) code /code=6/', 'code', 'a b')).toBe(
    '"a b"=1 "code=2" (-"a b" in (3) OR x.code>4 a=code=5) code /code=6/',
  );
});
