import { describe, expect, test } from 'vitest';
import { readEntries } from '../../support/read-entries.js';
import { lines, scratch } from '../../support/scratch.js';

/** Each with a line of the logger that would write it, and with a date inside where the language allows. */
const TRACES = {
  Java: [
    '2026-03-01 10:00:00.250 ERROR 7 --- [main] shop.Cart : failed',
    'java.lang.IllegalStateException: token expired at 2025-01-01 00:00:00',
    '\tat shop.Cart.save(Cart.java:40) ~[shop.jar:1.2]',
    '\tSuppressed: java.io.IOException: closed',
    '\t\t... 3 more',
    'Caused by: java.sql.SQLException: ERROR: deadlock detected',
    '  Detail: waiting since 2026-03-01 09:59:58',
    '\t... 12 common frames omitted',
  ],
  Python: [
    '2026-03-01 10:00:00,250 - shop - ERROR - failed',
    'Traceback (most recent call last):',
    '  File "/srv/cart.py", line 4, in save',
    '    total = prices[item]',
    '            ~~~~~~^^^^^^',
    "KeyError: '2025-01-01 00:00:00'",
    '',
    'During handling of the above exception, another exception occurred:',
    '',
    'Traceback (most recent call last):',
    '  File "/srv/cart.py", line 6, in save',
    'shop.CartError: level=high',
  ],
  JavaScript: [
    '{"level":50,"time":1772359200250,"pid":7,"hostname":"web1","msg":"failed"}',
    '/srv/cart.js:4',
    '  throw new Error("closed");',
    '  ^',
    '',
    'Error: closed',
    '    at save (/srv/cart.js:4:9)',
    '    at async Promise.all (index 0) {',
    "  code: 'EPIPE',",
    '  at: 2025-01-01T00:00:00.000Z',
    '}',
  ],
  Go: [
    'E0301 10:00:00.250000       1 cart.go:40] failed',
    'panic: runtime error: invalid memory address or nil pointer dereference',
    '[signal SIGSEGV: segmentation violation code=0x1 addr=0x0 pc=0x47b2a1]',
    '',
    'goroutine 18 [running]:',
    'main.(*Cart).Save(0x0, {0x4b1c20, 0x3})',
    '\t/srv/cart.go:40 +0x21',
    'created by main.main in goroutine 1',
    '\t/srv/main.go:9 +0x1a',
  ],
  Ruby: [
    'E, [2026-03-01T10:00:00.250000 #7] ERROR -- : failed',
    "/srv/cart.rb:4:in 'Cart#save': closed (IOError)",
    "\tfrom /srv/main.rb:9:in '<main>'",
    '',
    "app/models/cart.rb:12:in 'total'",
  ],
  PHP: [
    '[2026-03-01 10:00:00] production.ERROR: failed',
    '[stacktrace]',
    "#0 /srv/Cart.php(40): Shop\\Store->save('2025-01-01 00:00:00')",
    '#1 {main}',
    '  thrown in /srv/Store.php on line 7',
    '"} ',
  ],
  '.NET': [
    '2026-03-01 10:00:00.250 +00:00 [ERR] failed',
    'System.AggregateException: One or more errors occurred.',
    ' ---> System.TimeoutException: no answer since 2025-01-01 00:00:00',
    '   at Shop.Cart.Save() in C:\\src\\Cart.cs:line 40',
    '   --- End of inner exception stack trace ---',
    '--- End of stack trace from previous location ---',
    '   at Shop.Program.Main()',
  ],
};

const OTHER_HEADS = [
  '2026-03-01T10:00:00Z ERROR failed',
  'Mar  1 10:00:00 web1 shop[7]: failed',
  'ts=2026-03-01T10:00:00Z level=error msg=failed',
];

async function rawEntries(rows) {
  const entries = await readEntries(scratch().file('a.log', lines(...rows)));
  return entries.map(({ raw }) => raw);
}

describe.each(Object.entries(TRACES))('a %s trace', (_, [ownHead, ...trace]) => {
  test.each([ownHead, ...OTHER_HEADS])('stays with %s', async (head) => {
    const whole = [head, ...trace].join('\n');
    expect(await rawEntries([head, whole, whole, head])).toEqual([head, whole, whole, head]);
  });

  test('keeps its indented lines together in a log without timestamps', async () => {
    const text = ['building', ...trace.map((line) => line.replace(/20\d\d-[\d :T.-]+/, 'then')), 'done'].join('\n');
    expect(await rawEntries([text])).toEqual(text.split(/\n(?=\S)/));
  });
});

test.each([
  [
    'logcat',
    '03-01 10:00:00.250  4410  4410 E AndroidRuntime: ',
    [
      'java.lang.RuntimeException: failed',
      '\tat shop.Cart.save(Cart.java:40)',
      'Caused by: java.io.IOException',
      '\t... 9 more',
    ],
  ],
  [
    'Xdebug',
    '[01-Mar-2026 10:00:00 UTC] ',
    [
      'PHP Warning:  failed',
      'PHP Stack trace:',
      'PHP   1. {main}() /srv/index.php:0',
      'PHP  10. save() /srv/cart.php:4',
    ],
  ],
])('a trace stays whole though %s timestamps each of its lines', async (_, prefix, trace) => {
  const whole = trace.map((line) => prefix + line).join('\n');
  expect(await rawEntries([whole, whole])).toEqual([whole, whole]);
});
