// Databases and brokers.
import { ISO_LAYOUT } from '../../time/layout.ts';
import { MESSAGE, SOME_ISO_TIMESTAMP, TEN, TEN_250, UNKNOWN_ZONE, lineFormat, re } from './declare.ts';
import { ISO_LINES } from './general.ts';

const POSTGRES_LEVELS = re`LOG|ERROR|FATAL|PANIC|WARNING|NOTICE|INFO|DEBUG`;
const POSTGRES_PARTS = 'DETAIL|HINT|STATEMENT|CONTEXT|QUERY|LOCATION';
const POSTGRES_REST = re`(?:(?<level>${POSTGRES_LEVELS})|(?<part>${POSTGRES_PARTS})):  (?:(?<code>[\dA-Z]{5}): )?(?<message>(?:duration: (?<duration_ms>[\d.]+) ms)?.*)$`;
const POSTGRES_SESSION = re`(?:(?<user>[^ @=]*)@(?<database>\S*) |user=(?<user>[^,]*),db=(?<database>[^, ]*)(?:,app=(?<app>[^,]*))?(?:,client=(?<client>\S*))? )?`;

const POSTGRESQL = lineFormat(
  {
    name: 'postgresql',
    title: 'PostgreSQL',
    pattern: [
      re`^(?<time>)${UNKNOWN_ZONE} \[(?<pid>\d+)(?:-\d+)?\]:? (?:\[\d+-\d+\] )?${POSTGRES_SESSION}${POSTGRES_REST}`,
      // Amazon RDS.
      re`^(?<time>):(?:(?<client>[^(@]*)\((?<client_port>\d+)\)|\[local\])?:(?<user>[^@]*)@(?<database>[^:]*):\[(?<pid>\d+)\]: ?${POSTGRES_REST}`,
      re`^(?<time>) ?(?<prefix>.{0,200}?) ?${POSTGRES_REST}`,
    ],
    // Its zone may be a bare `-10`, which elsewhere would be a number.
    time: { format: '%F %T %z' },
    types: { duration_ms: 'float' },
    absent: '[unknown]',
    evidence: {
      clues: [':  '],
      line: re`^${SOME_ISO_TIMESTAMP} [A-Z+-].{0,200}\b(?:${POSTGRES_LEVELS}|${POSTGRES_PARTS}):  `,
    },
    samples: [
      {
        text: '2026-03-01 11:00:00.250 CET [4410] mira@shop ERROR:  deadlock detected',
        expect: {
          time: TEN_250,
          level: 'error',
          pid: 4410,
          user: 'mira',
          database: 'shop',
          message: 'deadlock detected',
        },
      },
      {
        text: '2026-03-01 10:00:00.250 UTC [4410] STATEMENT:  UPDATE cart\n\tSET n = 2',
        expect: { level: null, part: 'STATEMENT', message: 'UPDATE cart\n\tSET n = 2' },
      },
      {
        text: '2026-03-01 10:00:00 UTC:10.1.0.4(50412):mira@shop:[4410]:LOG:  duration: 1250.500 ms  statement: VACUUM',
        expect: { time: TEN, level: 'info', client: '10.1.0.4', database: 'shop', duration_ms: 1250.5 },
      },
      { text: '2026-03-01 00:00:00 -10 [7] LOG:  checkpoint starting', expect: { time: TEN } },
      { text: '2026-03-01 13:00:00 EAT [7] LOG:  checkpoint starting', expect: { time: TEN, zone: 'EAT' } },
      {
        text: '2026-03-01 13:00:00 +03 [7]: [2-1] user=mira,db=shop FATAL:  too many clients',
        expect: { time: TEN, level: 'fatal', user: 'mira' },
      },
      {
        text: '2026-03-01 10:00:00 UTC 69a40e20.113a WARNING:  no transaction',
        expect: { level: 'warn', prefix: '69a40e20.113a' },
      },
    ],
  },
  ISO_LINES,
);

/** Up to 5.5, and in MariaDB up to 10.1.4. */
const OLD_MYSQL_LAYOUT = '%y%m%d %T';

const MYSQL = lineFormat(
  {
    name: 'mysql',
    title: 'MySQL and MariaDB error log',
    pattern: [
      re`^(?<time>) +(?:(?<thread>\w+) )?\[(?<level>\w+)\] (?:\[(?<code>MY-\d+)\] \[(?<logger>\w+)\] )?${MESSAGE}`,
    ],
    time: { format: [ISO_LAYOUT, OLD_MYSQL_LAYOUT] },
    level: { names: { Note: 'info', System: 'notice' } },
    evidence: {
      clues: [' [Note] ', ' [MY-', ' [Warning] ', 'InnoDB', 'mysqld', 'mariadbd'],
      line: re`^(?:\d{4}-\d\d-\d\d[T ] ?[\d:.+Z-]+ \d+|\d{6} [ \d]\d:[\d:]+) \[(?:Note|Warning|ERROR|System)\] `,
    },
    samples: [
      {
        text: '2026-03-01T10:00:00.250000Z 12 [ERROR] [MY-012592] [InnoDB] Operating system error number 28',
        expect: {
          time: TEN_250,
          level: 'error',
          thread: '12',
          code: 'MY-012592',
          logger: 'InnoDB',
          message: 'Operating system error number 28',
        },
      },
      {
        text: '2026-03-01  9:00:00 0 [Note] Ready',
        expect: { time: '2026-03-01T09:00:00Z', level: 'info', message: 'Ready' },
      },
      { text: '260301 10:00:00 [Warning] Aborted connection', expect: { time: TEN, level: 'warn' } },
    ],
  },
  ISO_LINES,
);

const REDIS = lineFormat({
  name: 'redis',
  title: 'Redis and Valkey',
  pattern: [
    re`^(?:(?<pid>\d+):(?<role>[MSCX])|\[(?<pid>\d+)\]) (?<time>) (?:(?<level>[.*#-]) )?${MESSAGE}`,
    re`^(?<pid>\d+):(?<role>signal-handler) \((?<time>)\) ${MESSAGE}`,
  ],
  time: { format: ['%d %b %Y %T', '%d %b %T', '%s'] },
  level: { names: { '.': 'debug', '-': 'info', '*': 'notice', '#': 'warn' } },
  evidence: {
    clues: [' * ', ' # ', ':M ', ':S '],
    line: re`^(?:\d+:[MSCX]|\[\d+\]) \d\d \w{3} (?:\d{4} )?[\d:.]+ [.*#-] `,
  },
  samples: [
    {
      text: '1:M 01 Mar 2026 10:00:00.250 # Background saving error',
      expect: { time: TEN_250, level: 'warn', pid: 1, role: 'M', message: 'Background saving error' },
    },
    { text: '[812] 01 Mar 10:00:00.250 * DB saved on disk', expect: { time: TEN_250, level: 'notice', pid: 812 } },
  ],
});

export const MONGODB_LEVELS = { D1: 'debug', D2: 'debug', D3: 'trace', D4: 'trace', D5: 'trace' } as const;

const MONGODB_TEXT = lineFormat(
  {
    name: 'mongodb-text',
    title: 'MongoDB 3.0 to 4.2',
    pattern: [re`^(?<time>) (?<level>[FEWI]|D\d?) +(?<logger>[A-Z_-]+) +\[(?<thread>[^\]]*)\] ?${MESSAGE}`],
    level: { names: MONGODB_LEVELS },
    absent: '-',
    evidence: { clues: [' I ', ' W ', ' E ', '[conn'], line: re`^${SOME_ISO_TIMESTAMP} [FEWID]\d? +[A-Z_-]+ +\[` },
    samples: [
      {
        text: '2026-03-01T11:00:00.250+0100 W  NETWORK  [conn41] peer is slow',
        expect: { time: TEN_250, level: 'warn', logger: 'NETWORK', thread: 'conn41', message: 'peer is slow' },
      },
    ],
  },
  ISO_LINES,
);

const SQL_SERVER = lineFormat(
  {
    name: 'sql-server',
    title: 'SQL Server error log',
    pattern: [
      re`^(?<time>) (?<thread>spid\d+s?|Server|Logon|Backup) +(?<message>(?:(?<level>Error): (?<code>\d+), Severity: (?<severity>\d+))?.*)$`,
    ],
    evidence: {
      clues: [' spid', ' Server  ', ' Logon  ', ' Backup  '],
      line: re`^[\d-]{10} [\d:]{8}\.\d\d (?:spid\d+s?|Server|Logon|Backup) `,
    },
    samples: [
      {
        text: '2026-03-01 10:00:00.25 Logon       Error: 18456, Severity: 14, State: 8.',
        expect: { time: TEN_250, level: 'error', thread: 'Logon', code: '18456', severity: 14 },
      },
    ],
  },
  ISO_LINES,
);

const CLICKHOUSE = lineFormat(
  {
    name: 'clickhouse',
    title: 'ClickHouse',
    pattern: [
      re`^(?<time>) \[ (?<thread>\d+) \] \{(?<query_id>[^}]*)\} <(?<level>)> (?:(?<logger>.{1,200}?): )?${MESSAGE}`,
    ],
    evidence: { clues: ['} <'], line: re`^\d{4}\.[\d.]+ [\d:.]+ \[ \d+ \] \{` },
    samples: [
      {
        text: '2026.03.01 10:00:00.250000 [ 712 ] {7c1e-44} <Error> executeQuery: Code: 241. Memory limit exceeded',
        expect: {
          time: TEN_250,
          level: 'error',
          query_id: '7c1e-44',
          logger: 'executeQuery',
          message: 'Code: 241. Memory limit exceeded',
        },
      },
    ],
  },
  ISO_LINES,
);

const RABBITMQ = lineFormat(
  {
    name: 'rabbitmq',
    title: 'RabbitMQ',
    pattern: [re`^(?<time>) \[(?<level>[a-z]+)\] <(?<thread>[\d.]+)> ?${MESSAGE}`],
    level: { names: { noti: 'notice' } },
    evidence: { clues: ['] <0.'], line: re`^${SOME_ISO_TIMESTAMP} \[[a-z]+\] <\d+\.\d+\.\d+>` },
    samples: [
      {
        text: '2026-03-01 11:00:00.250000+01:00 [warning] <0.812.0> memory alarm set',
        expect: { time: TEN_250, level: 'warn', thread: '0.812.0', message: 'memory alarm set' },
      },
    ],
  },
  ISO_LINES,
);

export const DATABASE_FORMATS = [POSTGRESQL, MYSQL, REDIS, MONGODB_TEXT, SQL_SERVER, CLICKHOUSE, RABBITMQ];
