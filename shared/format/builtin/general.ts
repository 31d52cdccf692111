// The most general formats, which are tried last.
import { ISO_LAYOUT } from '../../time/layout.ts';
import type { KeyedFormat, PatternFormat } from '../definition/format.ts';
import { CI_ANNOTATION, DIAGNOSTIC, VENDOR_TAG } from './level-markers.ts';

/** The inside of square brackets, which may hold one more pair. */
export const BRACKETED = String.raw`[^\[\]]*(?:\[[^\[\]]*\][^\[\]]*)?`;
const LEVEL = String.raw`(?:(?<level>)(?![^\s:,|])|[\[<(] *(?<level>) *[\]>)])[\s:,|]*(?:- +)?`;
const LOGGER = String.raw`(?:(?<logger>[\w$.:/-]+) +- +|(?<logger>[A-Za-z][\w$]*(?:\.[\w$]+){2,})(?: *: +| +))?`;

/** A pattern for what usually comes between a level and its message: thread and logger. Each part is optional. */
export const AFTER_LEVEL = String.raw`(?:\[ *(?<thread>${BRACKETED})\]:? +(?:- +)?)?${LOGGER}`;

/**
 * A pattern for what usually follows a timestamp: process id, level, thread, logger and message. In a line without
 * such a level, `markers` may find one at the start of the message.
 */
export const afterTimestamp = (...markers: string[]): string =>
  String.raw`(?:(?:(?<pid>\d+) +)?(?:` +
  `${LEVEL}${AFTER_LEVEL}` +
  String.raw`|\[ *(?<thread>${BRACKETED})\] +${LEVEL}${LOGGER}` +
  String.raw`|(?<logger>[\w$.]+) - ${LEVEL}` +
  `)(?<message>.*)$|(?<message>(?:${[CI_ANNOTATION, ...markers].join('|')}).*)$|(?<message>.*)$)`;

export const AFTER_TIMESTAMP = afterTimestamp();

export const ISO_LINES: PatternFormat = {
  name: 'iso',
  title: 'Timestamped lines',
  syntax: 'pattern',
  pattern: [String.raw`^(?:(?<time>)|\[(?<time>)\])[\s,:|]*(?:- +)?${AFTER_TIMESTAMP}`],
  time: { format: [ISO_LAYOUT, '%Y%[-/.]%m%[-/.]%d%[T ]%H:%M%#z'] },
  types: { thread: 'string', logger: 'string' },
  samples: [
    {
      text: '2026-03-01 10:00:00.250 ERROR [worker-3] com.example.shop.Cart - save failed',
      expect: {
        time: '2026-03-01T10:00:00.250Z',
        level: 'error',
        thread: 'worker-3',
        logger: 'com.example.shop.Cart',
        message: 'save failed',
      },
    },
    {
      text: '[2026-03-01T11:00:00+01:00] [warn] disk 91% full mount=/var',
      expect: { time: '2026-03-01T10:00:00.000Z', level: 'warn', message: 'disk 91% full mount=/var', mount: '/var' },
    },
    { text: '2026-03-01T10:00:00Z no ERROR in this one', expect: { level: null, message: 'no ERROR in this one' } },
  ],
};

// prettier-ignore
const COMMON_KEYS = {
  time: ['@timestamp', 'timestamp', 'time', 'ts', '@t', 'Timestamp', 'Time', 'datetime', 'asctime', 'date', 't'],
  // A level's name comes before its number, whose scale differs from one writer to the next.
  level: ['levelname', 'LevelDisplayName', 'level', 'severity', 'lvl', 'log.level', 'level_name', 'loglevel', 'log_level', 'logLevel', '@l', '@level', 'Level', 'LogLevel', 'Severity', 'at'],
  message: ['message', 'msg', '@m', '@message', 'Message', 'event', 'text', 'log', 'body'],
};

export const VALUE_LAYOUTS = [
  ISO_LAYOUT,
  '%s',
  '%d/%b/%Y:%T%#z',
  '%a, %d %b %Y %T%#z',
  '%a %b %e %T %Y',
  '%a %b %e %T %z %Y',
];

export const JSON_LINES: KeyedFormat = {
  name: 'json',
  title: 'JSON lines',
  syntax: 'json',
  keys: COMMON_KEYS,
  time: { format: VALUE_LAYOUTS },
  samples: [
    {
      text: '{"time":"2026-03-01T10:00:00.000250Z","level":"warning","msg":"slow \\"db\\"","http":{"status":504}}',
      expect: { time: '2026-03-01T10:00:00.000250Z', level: 'warn', message: 'slow "db"', 'http.status': 504 },
    },
    {
      text: '{ "message": "queued", "job": 9007199254740993, "timestamp": 1772359200 }',
      expect: { time: '2026-03-01T10:00:00.000Z', level: null, message: 'queued', job: '9007199254740993' },
    },
  ],
};

/** The object inside is read as a payload. */
export const JSON_STRINGS: PatternFormat = {
  name: 'json-string',
  title: 'Quoted JSON',
  syntax: 'pattern',
  pattern: [String.raw`^(?<message>"\{\\".*)$`],
  evidence: { clues: ['\n"{\\"'], line: String.raw`^"\{\\".*\}(?:\\n)?",?$` },
  samples: [{ text: String.raw`"{\"job\":7}"`, expect: { time: null, message: String.raw`"{\"job\":7}"` } }],
};

export const LOGFMT: KeyedFormat = {
  name: 'logfmt',
  title: 'logfmt',
  syntax: 'logfmt',
  keys: COMMON_KEYS,
  time: { format: VALUE_LAYOUTS },
  samples: [
    {
      text: 'ts=2026-03-01T10:00:00Z level=error msg="lease lost" attempt=3 peer=10.0.0.7:2380',
      expect: {
        time: '2026-03-01T10:00:00.000Z',
        level: 'error',
        message: 'lease lost',
        attempt: 3,
        peer: '10.0.0.7:2380',
      },
    },
  ],
};

export const PLAIN_TEXT: PatternFormat = {
  name: 'plain',
  title: 'Plain text',
  syntax: 'pattern',
  pattern: [
    String.raw`^(?:(?<level>)(?::|\[\w+\])|\[(?<level>)\]|npm (?<level>)[ !]|${CI_ANNOTATION}|${VENDOR_TAG}|${DIAGNOSTIC})?`,
  ],
  samples: [
    {
      text: 'linking 14 objects\n  with 2 warnings',
      expect: { time: null, level: null, message: 'linking 14 objects\n  with 2 warnings' },
    },
    { text: 'error: no such target', expect: { time: null, level: 'error', message: 'error: no such target' } },
  ],
};
