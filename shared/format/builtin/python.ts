// Python.
import {
  MESSAGE,
  NO_CLOCK,
  SOME_ISO_TIMESTAMP,
  SOME_LEVEL,
  TEN,
  TEN_250,
  levelsAfter,
  lineFormat,
  re,
} from './declare.ts';
import { AFTER_LEVEL, ISO_LINES } from './general.ts';
import { ACCESS_LOG, FROM_STATUS } from './web.ts';

const PYTHON = lineFormat(
  {
    name: 'python',
    title: 'Python logging',
    pattern: [
      re`^(?<time>) - (?<logger>[\w.-]+) - (?<level>) - ${MESSAGE}`,
      re`^(?<time>)[ :](?<level>):(?<logger>[\w.]+):${MESSAGE}`,
    ],
    evidence: {
      clues: [...levelsAfter('- '), 'INFO:', 'DEBUG:', 'WARNING:', 'ERROR:'],
      line: re`^${SOME_ISO_TIMESTAMP}(?: - [\w.-]+ - ${SOME_LEVEL} - | ?${SOME_LEVEL}:[\w.]+:)`,
    },
    samples: [
      {
        text: '2026-03-01 10:00:00,250 - shop.cart - CRITICAL - out of stock',
        expect: { time: TEN_250, level: 'fatal', logger: 'shop.cart', message: 'out of stock' },
      },
      {
        text: '2026-03-01 10:00:00,250 WARNING:root:retrying',
        expect: { level: 'warn', logger: 'root', message: 'retrying' },
      },
    ],
  },
  ISO_LINES,
);

const PYTHON_BASIC = lineFormat({
  name: 'python-basic',
  title: "Python logging's default (no time)",
  pattern: [re`^(?<level>):(?:(?<logger>[\w.-]+):| *)${MESSAGE}`],
  evidence: { clues: levelsAfter('\n'), line: re`${NO_CLOCK}${SOME_LEVEL}:[\w.-]+:` },
  samples: [
    {
      text: 'WARNING:urllib3.connectionpool:pool is full',
      expect: { time: null, level: 'warn', logger: 'urllib3.connectionpool', message: 'pool is full' },
    },
  ],
});

const GUNICORN = lineFormat(
  {
    name: 'gunicorn',
    title: 'Gunicorn',
    pattern: [re`^\[(?<time>)\] \[(?<pid>\d+)\] \[(?<level>)\] ${MESSAGE}`],
    level: FROM_STATUS,
    absent: '-',
    evidence: { clues: levelsAfter('] ['), line: re`^\[${SOME_ISO_TIMESTAMP} [+-]\d{4}\] \[\d+\] \[${SOME_LEVEL}\] ` },
    samples: [
      {
        text: '[2026-03-01 11:00:00 +0100] [7] [CRITICAL] WORKER TIMEOUT (pid:19)',
        expect: { time: TEN, level: 'fatal', pid: 7, message: 'WORKER TIMEOUT (pid:19)' },
      },
    ],
  },
  ISO_LINES,
  ACCESS_LOG,
);

const CELERY = lineFormat(
  {
    name: 'celery',
    title: 'Celery',
    pattern: [
      re`^\[(?<time>): (?<level>)/(?<process>[^\]]+)\] ?(?:(?<task>[\w.]+)\[(?<task_id>[\w-]+)\]: )?${MESSAGE}`,
      re`^\[(?<time>): ${MESSAGE}`,
    ],
    evidence: { clues: levelsAfter(': '), line: re`^\[${SOME_ISO_TIMESTAMP} ${SOME_LEVEL}/` },
    samples: [
      {
        text: '[2026-03-01 10:00:00,250: ERROR/ForkPoolWorker-2] shop.send_mail[7c1e-44]: refused',
        expect: {
          time: TEN_250,
          level: 'error',
          process: 'ForkPoolWorker-2',
          task: 'shop.send_mail',
          message: 'refused',
        },
      },
    ],
  },
  ISO_LINES,
);

const AIRFLOW = lineFormat(
  {
    name: 'airflow',
    title: 'Airflow',
    pattern: [re`^\[(?<time>)\] \{+(?<caller>[^{}]+)\}+ (?<level>) - ${MESSAGE}`],
    evidence: { clues: ['] {'], line: re`^\[[^\]]+\] \{+[^{}]+:\d+\}+ ${SOME_LEVEL} - ` },
    samples: [
      {
        text: '[2026-03-01T10:00:00.250+0000] {taskinstance.py:2905} ERROR - Task failed',
        expect: { time: TEN_250, level: 'error', caller: 'taskinstance.py:2905', message: 'Task failed' },
      },
    ],
  },
  ISO_LINES,
);

const LOGURU = lineFormat(
  {
    name: 'loguru',
    title: 'Loguru',
    pattern: [re`^(?<time>) \| (?<level>) *\| (?:(?<logger>[\w.]+):(?<function>[\w<>]+):(?<line>\d+) - )?${MESSAGE}`],
    evidence: { clues: [' | '], line: re`^${SOME_ISO_TIMESTAMP} \| [A-Z]+ *\| [\w.]+:[\w<>]+:\d+ - ` },
    samples: [
      {
        text: '2026-03-01 10:00:00.250 | SUCCESS  | shop.cart:<module>:12 - saved',
        expect: { time: TEN_250, level: 'info', logger: 'shop.cart', function: '<module>', line: 12, message: 'saved' },
      },
    ],
  },
  ISO_LINES,
);

const OPENSTACK = lineFormat(
  {
    name: 'openstack',
    title: 'OpenStack (oslo.log)',
    pattern: [
      re`^(?<time>) (?<pid>\d+) (?<level>) (?:(?<logger>[\w.]+) (?:\[(?:-|(?:\S+ )?(?<request_id>req-[\w-]+)(?: (?<user>[^ \]]+) (?<project>[^ \]]+))?[^\]]*)\] )?|${AFTER_LEVEL})${MESSAGE}`,
    ],
    absent: '-',
    evidence: { clues: ['req-', ' [-] '], line: re`^${SOME_ISO_TIMESTAMP} \d+ ${SOME_LEVEL} [\w.]+ ` },
    samples: [
      {
        text: '2026-03-01 10:00:00.250 4410 WARNING nova.scheduler [None req-7c1e-44 mira shop - - default default] no host',
        expect: {
          time: TEN_250,
          level: 'warn',
          pid: 4410,
          logger: 'nova.scheduler',
          request_id: 'req-7c1e-44',
          user: 'mira',
          message: 'no host',
        },
      },
    ],
  },
  ISO_LINES,
);

export const PYTHON_FORMATS = [PYTHON, PYTHON_BASIC, GUNICORN, CELERY, AIRFLOW, LOGURU, OPENSTACK];
