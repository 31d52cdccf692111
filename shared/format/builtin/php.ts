// PHP.
import { MESSAGE, SOME_ISO_TIMESTAMP, TEN, TEN_250, lineFormat, re } from './declare.ts';
import { ISO_LINES } from './general.ts';

const MONOLOG = lineFormat(
  {
    name: 'monolog',
    title: 'Monolog (Laravel, Symfony)',
    // An empty context and extra are written as `[] []`.
    pattern: [re`^\[(?<time>)\] (?<logger>[\w.-]+?)\.(?<level>): (?:(?<message>.*?)(?: \[\]){1,2} *$|(?<message>.*))`],
    evidence: { clues: ['\n[2'], line: re`^\[${SOME_ISO_TIMESTAMP}\] [\w.-]+\.[A-Z]{4,9}: ` },
    samples: [
      {
        text: '[2026-03-01T11:00:00.250000+01:00] request.CRITICAL: Uncaught exception [] []',
        expect: { time: TEN_250, level: 'fatal', logger: 'request', message: 'Uncaught exception' },
      },
      {
        text: '[2026-03-01 10:00:00] production.NOTICE: Cache is cold',
        expect: { time: TEN, level: 'notice', logger: 'production' },
      },
    ],
  },
  ISO_LINES,
);

const PHP_LAYOUT = '%d-%b-%Y %T%#z';
const SOME_PHP_TIMESTAMP = re`^\[\d\d-\w{3}-\d{4} [\d:.]+`;

const PHP_FPM = lineFormat({
  name: 'php-fpm',
  title: 'PHP-FPM',
  pattern: [re`^\[(?<time>)\] +(?:(?<level>): )?(?:\[pool (?<pool>[^\]]+)\] )?${MESSAGE}`],
  time: { format: PHP_LAYOUT },
  evidence: {
    clues: ['] NOTICE: ', '] WARNING: ', '] ERROR: ', '] DEBUG: '],
    line: re`${SOME_PHP_TIMESTAMP}\] [A-Z]+: `,
  },
  samples: [
    {
      text: '[01-Mar-2026 10:00:00] WARNING: [pool www] server reached pm.max_children setting (5)',
      expect: { time: TEN, level: 'warn', pool: 'www', message: 'server reached pm.max_children setting (5)' },
    },
  ],
});

const PHP = lineFormat({
  name: 'php',
  title: 'PHP error log',
  pattern: [
    // Xdebug puts a timestamp on each line of a stack trace.
    re`^\[(?<time>)(?: (?<zone>[\w/+-]+))?\] (?!PHP Stack trace:|PHP +\d+\. )(?:PHP (?<level>[A-Z][A-Za-z ]+):  )?${MESSAGE}`,
  ],
  time: { format: PHP_LAYOUT },
  // prettier-ignore
  level: { names: {
    'Fatal error': 'fatal', 'Parse error': 'fatal', 'Recoverable fatal error': 'error', 'Catchable fatal error': 'error',
    Deprecated: 'notice', 'Strict Standards': 'notice',
  } },
  evidence: { clues: ['] PHP ', ' UTC] '], line: re`${SOME_PHP_TIMESTAMP}(?: [\w/+-]+\]|\] PHP) ` },
  samples: [
    {
      text: '[01-Mar-2026 10:00:00 UTC] PHP Fatal error:  Uncaught TypeError in /srv/cart.php:12\nStack trace:\n#0 {main}',
      expect: { time: TEN, level: 'fatal', message: 'Uncaught TypeError in /srv/cart.php:12\nStack trace:\n#0 {main}' },
    },
    {
      text: '[01-Mar-2026 11:00:00 Europe/Berlin] PHP Deprecated:  Old call',
      expect: { time: TEN, level: 'notice', message: 'Old call' },
    },
  ],
});

export const PHP_FORMATS = [MONOLOG, PHP_FPM, PHP];
