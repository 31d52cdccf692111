// Ruby.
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
import { ISO_LINES } from './general.ts';

const REQUEST_TAG = re`(?:\[(?<request_id>[\da-f-]{32,36})\] )?`;
const STARTED = re`Started (?<method>[A-Z]+) "(?<path>[^"]*)" for (?<client>\S+)`;
const COMPLETED = re`Completed (?<status>\d{3}) [^(]*in (?<duration_ms>\d+)ms`;

const RUBY = lineFormat({
  name: 'ruby',
  title: 'Ruby Logger, and Rails in production',
  pattern: [
    re`^[DIWEFA], \[(?<time>)(?: ?#(?<pid>\d+))?\] *(?:(?:(?<level>)|ANY) -- (?:(?<logger>.*?):(?: |$))?)?${REQUEST_TAG}(?<message>(?:${STARTED}|${COMPLETED})?.*)$`,
  ],
  evidence: { clues: [', [2', ', [1'], line: re`^[DIWEFA], \[${SOME_ISO_TIMESTAMP} ?#\d+\] ` },
  samples: [
    {
      text: 'W, [2026-03-01T10:00:00.250000 #4410]  WARN -- Shop::Mailer: queue is long',
      expect: { time: TEN_250, level: 'warn', pid: 4410, logger: 'Shop::Mailer', message: 'queue is long' },
    },
    {
      text: 'I, [2026-03-01T10:00:00.250000 #4410]  INFO -- : [0a1b2c3d-1111-4222-8333-444455556666] Completed 500 Internal Server Error in 41ms',
      expect: { logger: null, request_id: '0a1b2c3d-1111-4222-8333-444455556666', status: 500, duration_ms: 41 },
    },
  ],
});

/** Only a request's first line has a timestamp, so the request is the entry. */
const RAILS = lineFormat({
  name: 'rails',
  title: 'Rails requests',
  pattern: [`^${REQUEST_TAG}(?<message>${STARTED}) at (?<time>)`],
  evidence: { clues: ['Started '], line: re`^(?:\[[\da-f-]+\] )?Started [A-Z]+ ".*" for \S+ at \d{4}-` },
  samples: [
    {
      text: 'Started GET "/cart" for 192.0.2.7 at 2026-03-01 11:00:00 +0100\nCompleted 200 OK in 4ms',
      expect: {
        time: TEN,
        method: 'GET',
        path: '/cart',
        client: '192.0.2.7',
        message: 'Started GET "/cart" for 192.0.2.7\nCompleted 200 OK in 4ms',
      },
    },
  ],
});

const SIDEKIQ = lineFormat(
  {
    name: 'sidekiq',
    title: 'Sidekiq',
    pattern: [
      re`^(?<time>) pid=(?<pid>\d+) tid=(?<thread>\w+)(?: class=(?<class>\S+) jid=(?<jid>\w+))?(?: elapsed=(?<duration_ms>[\d.]+))? (?<level>): ${MESSAGE}`,
      re`^(?<time>) pid=(?<pid>\d+) tid=(?<thread>\w+) (?<message>(?:\S+=\S+ )*(?<level>): .*)$`,
      re`^(?<level>) +(?<time>) pid=(?<pid>\d+) tid=(?<thread>\w+):? ${MESSAGE}`,
    ],
    types: { duration_ms: 'seconds', jid: 'string' },
    evidence: { clues: [' tid='], line: re`^(?:[A-Z]+ +)?${SOME_ISO_TIMESTAMP} pid=\d+ tid=` },
    samples: [
      {
        text: '2026-03-01T10:00:00.250Z pid=7 tid=1x4b class=MailJob jid=5f2b0c elapsed=1.25 INFO: done',
        expect: { time: TEN_250, level: 'info', thread: '1x4b', class: 'MailJob', duration_ms: 1250, message: 'done' },
      },
      {
        text: 'WARN  2026-03-01T10:00:00.250Z pid=7 tid=1x4b: busy',
        expect: { time: TEN_250, level: 'warn', message: 'busy' },
      },
    ],
  },
  ISO_LINES,
);

const LOG4R = lineFormat({
  name: 'log4r',
  title: "Log4r's [%l] %d :: %m",
  pattern: [
    re`^\[ *(?<level>) *\] (?<time>):? *(?:(?<logger>[^\s:]\S*) )??(?::: |- )${MESSAGE}`,
    re`^\[ *(?<level>) *\] (?<time>):? *${MESSAGE}`,
  ],
  evidence: { clues: [' :: '], line: re`^\[ *${SOME_LEVEL} *\] ${SOME_ISO_TIMESTAMP} .*:: ` },
  samples: [
    {
      text: '[ERROR] 2026-03-01 10:00:00 :: no such box',
      expect: { time: TEN, level: 'error', message: 'no such box' },
    },
  ],
});

/** Log4r pads its levels on the left, so a line that starts an entry may be indented. */
const LOG4R_BASIC = lineFormat({
  name: 'log4r-basic',
  title: "Log4r's default, and Vagrant (no time)",
  pattern: [re`^ *(?<level>) (?<logger>[\w.-]+(?:::[\w.-]+)*)(?:\((?<caller>[^)]*)\))?: ${MESSAGE}`],
  multiline: { mode: 'while', match: re`^\s(?! *${SOME_LEVEL} )` },
  evidence: {
    clues: [...levelsAfter('\n'), '\n INFO', '\n WARN'],
    line: re`${NO_CLOCK} ?${SOME_LEVEL} [\w:.-]+(?:\([^)]*\))?: `,
  },
  samples: [
    {
      text: 'ERROR shop::cart(cart.rb:12): empty',
      expect: { time: null, level: 'error', logger: 'shop::cart', caller: 'cart.rb:12', message: 'empty' },
    },
  ],
});

export const RUBY_FORMATS = [RUBY, RAILS, SIDEKIQ, LOG4R, LOG4R_BASIC];
