// Formats whose lines cannot be parsed on their own. Detection fills in what depends on the source: a table's columns,
// an array's indentation, and the format inside a wrapper.
import type { Format, KeyedFormat, PatternFormat, Sample, Wrapper } from '../definition/format.ts';
import { JSON_LINES, PLAIN_TEXT, VALUE_LAYOUTS } from './general.ts';
import { OTLP } from './json-platforms.ts';
import { TEN, sample } from './sample-of-lines.ts';
import { XML_EVENTS } from './xml.ts';

export const JAVA_LOGGING: PatternFormat = {
  name: 'java-logging',
  title: 'java.util.logging (two lines)',
  syntax: 'pattern',
  pattern: [String.raw`^(?<time>) (?<logger>[\w$.\[\]/-]+)(?: (?<function>[\w$<>]+))?$`],
  secondLine: String.raw`^(?<level>[^\s:.a-z]+|[^\s:.]+(?=: ))(?::$|: (?<message>.*)$)`,
  time: { format: '%b %d, %Y %I:%M:%S %p' },
  types: { logger: 'string' },
  evidence: {
    clues: [' AM ', ' PM ', ' am ', ' pm '],
    line: String.raw`^\S+ \d\d, \d{4} \d\d?:\d\d:\d\d [AaPp][Mm] \S+(?: \S+)?$`,
  },
  samples: [
    sample(
      [
        'Mar 01, 2026 1:05:00 PM org.example.Ledger close',
        'WARNING: 3 rows unposted',
        '\tat org.example.Ledger.close(Ledger.java:88)',
      ],
      {
        time: '2026-03-01T13:05:00.000Z',
        level: 'warn',
        logger: 'org.example.Ledger',
        function: 'close',
        message: '3 rows unposted\n\tat org.example.Ledger.close(Ledger.java:88)',
      },
    ),
  ],
};

const wrapping = (kind: Wrapper['kind'], title: string, ...samples: Sample[]): Format => ({
  ...PLAIN_TEXT,
  name: kind,
  title,
  wrapper: { kind, timestamped: kind !== 'compose' && kind !== 'kubectl' },
  samples,
});

const WRAPPERS = [
  wrapping(
    'docker',
    'Docker json-file',
    sample(
      [
        String.raw`{"log":"{\"level\":\"warn\",\"msg\":\"queue is ","stream":"stderr","time":"2026-03-01T10:00:00.00000012Z"}`,
        String.raw`{"log":"\u003e90% full\",\"depth\":912}\n","stream":"stderr","time":"2026-03-01T10:00:00.00000012Z"}`,
      ],
      { time: TEN, level: 'warn', message: 'queue is >90% full', depth: 912, stream: 'stderr' },
    ),
  ),
  wrapping(
    'cri',
    'Kubernetes CRI',
    sample(
      [
        '2026-03-01T10:00:00.700000000Z stdout F 2026-03-01T10:00:00Z ERROR no route',
        '2026-03-01T10:00:00.700100000Z stdout P \tat org.example.Rou',
        '2026-03-01T10:00:00.700200000Z stdout F ter.find(Router.java:12)',
      ],
      {
        time: TEN,
        level: 'error',
        message: 'no route\n\tat org.example.Router.find(Router.java:12)',
        stream: 'stdout',
      },
    ),
  ),
  wrapping(
    'compose',
    'Docker Compose',
    sample(['cart-1   | 2026-03-01 10:00:00 INFO listening', 'mailer-1 | waiting for work'], {
      time: TEN,
      level: 'info',
      message: 'listening',
      service: 'cart-1',
    }),
  ),
  wrapping(
    'kubectl',
    'kubectl logs --prefix',
    sample(['[pod/cart-7f9c/app] 2026-03-01T10:00:00.000000000Z cache is warm'], {
      time: TEN,
      message: 'cache is warm',
      pod: 'cart-7f9c',
      container: 'app',
    }),
  ),
  wrapping(
    'timestamps',
    'Container log with --timestamps',
    sample(['2026-03-01T10:00:00.000000000Z {"level":"debug","msg":"tick"}'], {
      time: TEN,
      level: 'debug',
      message: 'tick',
    }),
  ),
];

const PREFIXED_LINES: Format = {
  ...PLAIN_TEXT,
  name: 'prefix',
  title: 'Lines behind a prefix',
  wrapper: {
    kind: 'prefix',
    timestamped: false,
    prefix: { pattern: String.raw`^\[(?<service>[^\]]+)\] `, origin: ['service'] },
  },
  samples: [
    sample([`[api] {"time":"${TEN}","level":"warn","msg":"pool is busy"}`], {
      time: TEN,
      level: 'warn',
      message: 'pool is busy',
      service: 'api',
    }),
  ],
};

const JSON_OBJECTS: KeyedFormat = {
  ...JSON_LINES,
  name: 'json-objects',
  title: 'JSON array or pretty-printed JSON',
  records: { kind: 'objects', indent: 0 },
  samples: [
    sample(['{', '  "message": "rebalanced",', '  "shard": {', '    "id": 4', '  },', `  "time": "${TEN}"`, '}'], {
      time: TEN,
      message: 'rebalanced',
      'shard.id': 4,
    }),
    sample(['[', `  {"time": "${TEN}", "level": "info", "message": "only one"}`, ']'], {
      level: 'info',
      message: 'only one',
    }),
  ],
};

// prettier-ignore
const CSV: KeyedFormat = {
  name: 'csv',
  title: 'CSV or TSV with a header',
  syntax: 'cells',
  records: { kind: 'table', delimiter: ',', columns: [], header: '', headerOffset: -1 },
  // Columns are matched in any case, and whatever separates their words.
  keys: {
    time: ['timestamp', 'time', 'date time', 'date and time', 'time created', 'time generated', 'event time', 'log time', 'ts', 'date'],
    level: ['level display name', 'level', 'log level', 'level name', 'severity', 'lvl', 'entry type', 'priority', 'stufe', 'niveau', 'nivel'],
    message: ['message', 'msg', 'log message', 'text', 'description', 'content', 'details', 'detail', 'event', 'log', 'body', 'meldung', 'nachricht', 'mensaje'],
  },
  time: { format: VALUE_LAYOUTS },
  samples: [
    sample(['Time,Level,Host,Message', '2026-03-01 10:00:00,Warning,db1,"slow: ""vacuum"",', 'still running"'], {
      time: TEN, level: 'warn', Host: 'db1', message: 'slow: "vacuum",\nstill running',
    }),
    sample(['Pump station 4', '', 'Date\tTime\tPressure\tText', '2026-03-01\t10:00:00\t2.5\tvalve open'], {
      time: TEN, Pressure: 2.5, message: 'valve open',
    }),
  ],
};

const W3C: KeyedFormat = {
  name: 'w3c',
  title: 'W3C extended log (IIS)',
  syntax: 'cells',
  records: { kind: 'w3c' },
  keys: { time: ['time'], level: ['status'], message: [] },
  time: { format: ['%F %T', '%F %R'], zone: 'UTC' },
  level: { scale: 'http' },
  samples: [
    sample(
      [
        '#Version: 1.0',
        '#Fields: date time cs-method cs-uri-stem cs-uri-query cs-username c-ip cs(User-Agent) sc-status time-taken',
        '2026-03-01 10:00:00 GET /orders page=2 - 192.0.2.7 probe/2 503 31',
      ],
      {
        time: TEN,
        level: 'error',
        message: 'GET /orders?page=2',
        client: '192.0.2.7',
        user: null,
        path: '/orders',
        status: 503,
        agent: 'probe/2',
        'time-taken': 31,
      },
    ),
  ],
};

const CMTRACE: KeyedFormat = {
  name: 'cmtrace',
  title: 'CMTrace (Configuration Manager, Intune)',
  syntax: 'xml',
  records: { kind: 'cmtrace' },
  keys: { time: ['time'], level: ['type'], message: [] },
  time: { format: ['%m%[-/]%d%[-/]%Y %H%[:.]%M%[:.]%S', '%F %T'] },
  samples: [
    sample(
      [
        '<![LOG[No content for package 17]LOG]!><time="11:00:00.000-60" date="03-01-2026" component="CAS" context="" type="3" thread="412" file="cas.cpp:88">',
      ],
      {
        time: TEN,
        level: 'error',
        message: 'No content for package 17',
        component: 'CAS',
        thread: '412',
        context: null,
      },
    ),
    sample(
      [
        '<![LOG[Detection ran:',
        'nothing found]LOG]!><time="10:00:00.2501250" date="3-1-2026" component="AppWorkload" context="" type="2" thread="5" file="">',
      ],
      { time: '2026-03-01T10:00:00.250125Z', level: 'warn', message: 'Detection ran:\nnothing found' },
    ),
    sample(['Inbox is empty  $$<SMS_EXECUTIVE><03-01-2026 02:00:00.000+480><thread=26 (0x1A)>'], {
      time: TEN,
      message: 'Inbox is empty',
      component: 'SMS_EXECUTIVE',
      thread: '26',
    }),
  ],
};

/** In the order in which they are looked for. */
export const STRUCTURED_FORMATS: readonly Format[] = [
  ...WRAPPERS,
  PREFIXED_LINES,
  OTLP,
  W3C,
  CMTRACE,
  ...XML_EVENTS,
  JSON_OBJECTS,
  CSV,
];
