// .NET.
import { MESSAGE, NO_CLOCK, SOME_ISO_TIMESTAMP, TEN, TEN_250, lineFormat, re } from './declare.ts';
import { ISO_LINES } from './general.ts';

const SERILOG_LEVELS = ['VRB', 'DBG', 'INF', 'WRN', 'ERR', 'FTL'];
const SOME_SERILOG_LEVEL = `(?:${SERILOG_LEVELS.join('|')})`;

const SERILOG = lineFormat(
  {
    name: 'serilog',
    title: 'Serilog file',
    pattern: [re`^(?<time>) \[(?<level>)\] ${MESSAGE}`, re`^\[(?<time>) (?<level>)\] ${MESSAGE}`],
    evidence: {
      clues: SERILOG_LEVELS.map((level) => `${level}] `),
      line: re`^\[?${SOME_ISO_TIMESTAMP}(?: [+-][\d:]{5})? \[?${SOME_SERILOG_LEVEL}\] `,
    },
    samples: [
      {
        text: '2026-03-01 11:00:00.250 +01:00 [WRN] Cart 41 is stale',
        expect: { time: TEN_250, level: 'warn', message: 'Cart 41 is stale' },
      },
      { text: '[2026-03-01 10:00:00 FTL] Host stopped', expect: { time: TEN, level: 'fatal' } },
    ],
  },
  ISO_LINES,
);

const SERILOG_CONSOLE = lineFormat({
  name: 'serilog-console',
  title: 'Serilog console (time of day only)',
  pattern: [re`^\[(?<time>)(?: (?<level>))?\]? ?${MESSAGE}`],
  time: { format: '%T' },
  evidence: { clues: SERILOG_LEVELS.map((level) => ` ${level}] `), line: re`^\[\d\d:[\d:.]+ ${SOME_SERILOG_LEVEL}\] ` },
  samples: [
    { text: '[10:00:00 ERR] Payment refused', expect: { time: TEN, level: 'error', message: 'Payment refused' } },
  ],
});

const NLOG = lineFormat(
  {
    name: 'nlog',
    title: 'NLog',
    pattern: [re`^(?<time>)\|(?:(?<event>\d*)\|)?(?<level>) *\|(?:(?<logger>[^\s|]*)\|)?${MESSAGE}`],
    evidence: { clues: ['|'], line: re`^${SOME_ISO_TIMESTAMP}\|(?:\d*\|)?[A-Za-z]{4,5} ?\|[^\s|]*\|` },
    samples: [
      {
        text: '2026-03-01 10:00:00.2500|ERROR|Shop.Cart|Save failed|System.TimeoutException: late',
        expect: {
          time: TEN_250,
          level: 'error',
          logger: 'Shop.Cart',
          message: 'Save failed|System.TimeoutException: late',
        },
      },
      {
        text: '2026-03-01 10:00:00.2500|14|INFO|Microsoft.Hosting.Lifetime|Listening',
        expect: { level: 'info', event: 14 },
      },
    ],
  },
  ISO_LINES,
);

const CATEGORY = re`(?<level>trce|dbug|info|warn|fail|crit): (?<logger>[^\s\[]+)\[(?<event>-?\d+)\] ?${MESSAGE}`;
const SOME_CATEGORY = re`(?:trce|dbug|info|warn|fail|crit): [^\s\[]+\[-?\d+\]`;
const CATEGORY_CLUES = ['trce: ', 'dbug: ', 'info: ', 'warn: ', 'fail: ', 'crit: '];

const CONSOLE_TIMESTAMPED = lineFormat(
  {
    name: 'dotnet-time',
    title: '.NET console logger with a timestamp',
    pattern: [re`^\[?(?<time>)\]? ?${CATEGORY}`],
    evidence: { clues: CATEGORY_CLUES, line: re`^\[?${SOME_ISO_TIMESTAMP}\]? ?${SOME_CATEGORY}` },
    samples: [
      {
        text: '2026-03-01 10:00:00 fail: Shop.Cart[13] Save failed',
        expect: { time: TEN, level: 'error', logger: 'Shop.Cart', event: 13, message: 'Save failed' },
      },
    ],
  },
  ISO_LINES,
);

const CONSOLE = lineFormat({
  name: 'dotnet',
  title: '.NET console logger (no time)',
  pattern: [`^${CATEGORY}`],
  evidence: { clues: CATEGORY_CLUES, line: NO_CLOCK + SOME_CATEGORY },
  samples: [
    {
      text: 'warn: Microsoft.AspNetCore.Server.Kestrel[22]\n      Heartbeat took too long',
      expect: { time: null, level: 'warn', logger: 'Microsoft.AspNetCore.Server.Kestrel', event: 22 },
    },
  ],
});

export const DOTNET_FORMATS = [SERILOG, SERILOG_CONSOLE, NLOG, CONSOLE_TIMESTAMPED, CONSOLE];
