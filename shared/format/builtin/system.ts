// Operating systems.
import { ISO_LAYOUT } from '../../time/layout.ts';
import { MESSAGE, NO_CLOCK, SOME_ISO_TIMESTAMP, TEN, TEN_250, lineFormat, re } from './declare.ts';
import { ISO_LINES } from './general.ts';

/** What `dmesg -x` puts in front. */
const DECODED = re`(?<facility>[a-z]+\d?) *:(?<level>) *: `;
const UPTIME = re`\[ *(?<uptime>\d+\.\d+)\]`;
const KERNEL_THREAD = re`(?:\[ *(?<thread>[TC]\d+)\])?`;

/** Seconds since boot are no time of day, so they stay a field. */
const DMESG = lineFormat({
  name: 'dmesg',
  title: 'dmesg (seconds since boot)',
  pattern: [
    // A pattern without a level of its own can be extended to one in the message.
    re`^${UPTIME} ?${KERNEL_THREAD} ?${MESSAGE}`,
    re`^${DECODED}${UPTIME} ?${KERNEL_THREAD} ?${MESSAGE}`,
    re`^<(?<priority>\d+)>${UPTIME}${KERNEL_THREAD} ?${MESSAGE}`,
  ],
  types: { uptime: 'float' },
  evidence: { clues: ['\n[', '>[', ': ['], line: re`^(?:<\d+>|\w+ *:\w+ *: )?\[ *\d{1,8}\.\d{6}\]` },
  samples: [
    {
      text: '[  812.250000] Out of memory: Killed process 4410 (java)',
      expect: { time: null, uptime: 812.25, message: 'Out of memory: Killed process 4410 (java)' },
    },
    { text: 'kern  :err   : [    3.000125] [   T71] ata2: reset failed', expect: { level: 'error', thread: 'T71' } },
    { text: '<4>[90210.500000] eth0: link down', expect: { level: 'warn', facility: 'kern', uptime: 90210.5 } },
  ],
});

const DMESG_TIMESTAMPED = lineFormat(
  {
    name: 'dmesg-time',
    title: 'dmesg -T and --time-format iso',
    pattern: [
      re`^(?:${DECODED})?(?:\[(?<time>)\]|(?<time>)) (?![A-Z]{3,}\b(?!:))${MESSAGE}`,
      re`^\w+ *:(?<level>) *: \[?(?<time>)\]? ?${MESSAGE}`,
    ],
    time: { format: ['%a %b %e %T %Y', ISO_LAYOUT] },
    evidence: {
      // Many programs write such timestamps, so one of these kernel words is required too.
      // prettier-ignore
      clues: ['kern  :', 'Linux version', ' usb ', ' pci ', 'ACPI', 'EXT4-fs', 'XFS (', 'audit: ', ' systemd[1]', ' eth', 'veth', 'IPv6: ', ' nvme', ' sd ', 'oom-kill', 'Out of memory', 'segfault', ' IN='],
      line: re`^(?:\w+ *:\w+ *: )?(?:\[\S+ \S+ [ \d]\d [\d:]{8} \d{4}\]|\d{4}-\d\d-\d\dT[\d:]{8},\d{6}[+-][\d:]+) `,
    },
    samples: [
      { text: '[Sun Mar  1 10:00:00 2026] eth0: link down', expect: { time: TEN, message: 'eth0: link down' } },
      {
        text: 'kern  :crit  : 2026-03-01T11:00:00,250000+01:00 EXT4-fs error (device sda1)',
        expect: { time: TEN_250, level: 'fatal', facility: 'kern' },
      },
    ],
  },
  ISO_LINES,
);

const AUDITD = lineFormat({
  name: 'auditd',
  title: 'Linux audit log',
  pattern: [
    re`^(?:node=(?<host>\S+) )?type=(?<type>\S+) msg=audit\((?<time>):(?<serial>\d+)\) ?: ?(?<pairs>(?<message>.*))$`,
  ],
  types: { pairs: 'audit-pairs' },
  time: { format: '%s' },
  evidence: { clues: ['msg=audit('], line: re`^(?:node=\S+ )?type=\S+ msg=audit\(\d+\.` },
  samples: [
    {
      text: 'type=SYSCALL msg=audit(1772359200.250:731): syscall=59 success=no pid=4410 exe="/usr/bin/sudo"',
      expect: { time: TEN_250, type: 'SYSCALL', serial: 731, pid: 4410, exe: '/usr/bin/sudo' },
    },
  ],
});

const MACOS_SENDER = re`(?:\((?<library>[^)]*)\) )?(?:\[(?<logger>[^\]:]*:[^\]]*)\] )?${MESSAGE}`;

const MACOS = lineFormat(
  {
    name: 'macos',
    title: 'macOS unified log (log show, log stream)',
    pattern: [
      re`^(?<time>) +(?<thread>0x[\da-f]+) +(?<level>\w+) +(?:(?<activity>0x[\da-f]+) +(?<pid>\d+) +(?:\d+ +)?(?<app>[^:]+): )?${MACOS_SENDER}`,
      re`^(?<time>) (?<level>[A-Z][a-z]?) +(?<app>[^\[]+)\[(?<pid>\d+):(?<thread>[\da-f]+)\] ${MACOS_SENDER}`,
      re`^(?<time>)  (?<host>localhost) (?<app>[^\[]+)\[(?<pid>\d+)\]: ${MACOS_SENDER}`,
    ],
    level: { names: { Df: 'info', Db: 'debug', A: 'info', Activity: 'info' } },
    evidence: {
      clues: [' 0x', ' Df ', ' Db ', ' E  ', ' I  ', ' F  ', '  localhost '],
      line: re`^${SOME_ISO_TIMESTAMP} (?: *0x[\da-f]+ +\w+ +0x|[A-Z][a-z ] [^\[]+\[\d+:[\da-f]+\] | localhost [^\[]+\[\d+\]: )`,
    },
    samples: [
      {
        text: '2026-03-01 11:00:00.250000+0100 0x4f2a     Error       0x0                  412    0    backupd: (TimeMachine) [com.apple.TimeMachine:General] disk is gone',
        expect: {
          time: TEN_250,
          level: 'error',
          pid: 412,
          app: 'backupd',
          library: 'TimeMachine',
          logger: 'com.apple.TimeMachine:General',
          message: 'disk is gone',
        },
      },
      {
        text: '2026-03-01 10:00:00.250 Df Photo Sync[88:1c4e] woke',
        expect: { level: 'info', app: 'Photo Sync', pid: 88 },
      },
      {
        text: '2026-03-01 10:00:00.250000+0000  localhost powerd[91]: sleep',
        expect: { app: 'powerd', message: 'sleep' },
      },
    ],
  },
  ISO_LINES,
);

/** Android puts a header on each line of a Java stack trace. This keeps those lines from starting entries. */
const NO_FRAME = re`(?![^:]*: (?:\t|Caused by: ))`;

const LOGCAT = lineFormat({
  name: 'logcat',
  title: 'Android logcat (threadtime and time)',
  pattern: [
    re`^(?<time>) +(?:(?<user>\w+) +)??(?<pid>\d+) +(?<thread>\d+) (?<level>[VDIWEFA]) ${NO_FRAME}(?:(?<logger>.*?) *:(?: |$))?${MESSAGE}`,
    re`^(?<time>) (?<level>[VDIWEFA])/${NO_FRAME}(?:(?<logger>.*?) *\( *(?<pid>\d+)\): ?)?${MESSAGE}`,
    re`^(?<time>) ${NO_FRAME}${MESSAGE}`,
  ],
  time: { format: ['%m-%d %T%#z', ISO_LAYOUT] },
  evidence: {
    clues: [' V ', ' D ', ' I ', ' W ', ' E ', ' F ', '): '],
    line: re`^(?:\d{4}-)?\d\d-\d\d [\d:]{8}\.\d+(?: [+-]\d{4})? (?: *(?:\w+ +)?\d+ +\d+ [VDIWEFA] |[VDIWEFA]/.*\( *\d+\): )`,
  },
  samples: [
    {
      text: '03-01 10:00:00.250  4410  4431 E CartSync: java.io.IOException: closed\n03-01 10:00:00.250  4410  4431 E CartSync: \tat shop.Sync.run(Sync.java:40)',
      expect: {
        time: TEN_250,
        level: 'error',
        pid: 4410,
        thread: '4431',
        logger: 'CartSync',
        message:
          'java.io.IOException: closed\n03-01 10:00:00.250  4410  4431 E CartSync: \tat shop.Sync.run(Sync.java:40)',
      },
    },
    {
      text: '03-01 10:00:00.250 W/Radio   (  812): weak',
      expect: { level: 'warn', logger: 'Radio', pid: 812, message: 'weak' },
    },
    {
      text: '2025-03-01 11:00:00.250 +0100 radio   812   815 V Radio   : idle',
      expect: { time: '2025-03-01T10:00:00.250Z', level: 'trace', user: 'radio' },
    },
  ],
});

const LOGCAT_BRIEF = lineFormat({
  name: 'logcat-brief',
  title: 'Android logcat (brief)',
  pattern: [re`^(?<level>[VDIWEFA])/(?<logger>.*?) *\( *(?<pid>\d+)\): ?${MESSAGE}`],
  evidence: { clues: ['\nD/', '\nI/', '\nW/', '\nE/', '\nV/'], line: re`${NO_CLOCK}[VDIWEFA]/.*\( *\d+\):` },
  samples: [
    { text: 'W/Radio   (  812): weak', expect: { time: null, level: 'warn', logger: 'Radio', message: 'weak' } },
  ],
});

const WINDOWS_SERVICING = lineFormat(
  {
    name: 'windows-cbs',
    title: 'Windows servicing (CBS, DISM, setup)',
    pattern: [re`^(?<time>), (?<level>) +(?:(?:\[(?<code>0x\w+)\] )?(?<logger>[A-Z]{2,6})(?:  +|$))?${MESSAGE}`],
    evidence: { clues: [', Info  ', ', Error  ', ', Warning  '], line: re`^[\d-]{10} [\d:]{8}, [A-Z][a-z]+ {4}` },
    samples: [
      {
        text: '2026-03-01 10:00:00, Error                 CBS    Failed to stage the package',
        expect: { time: TEN, level: 'error', logger: 'CBS', message: 'Failed to stage the package' },
      },
    ],
  },
  ISO_LINES,
);

export const SYSTEM_FORMATS = [DMESG, DMESG_TIMESTAMPED, AUDITD, MACOS, LOGCAT, LOGCAT_BRIEF, WINDOWS_SERVICING];
