import { ISO_LAYOUT } from '../../time/layout.ts';
import type { PatternFormat } from '../definition/format.ts';
import { MESSAGE, QUOTED, TEN, TEN_250, UNKNOWN_ZONE, lineFormat, re } from './declare.ts';
import { ISO_LINES } from './general.ts';

export const PRIORITY = re`<(?<priority>\d{1,3})>`;
const FROM_PRIORITY = { from: 'priority', scale: 'syslog' } as const;

export const SYSLOG_5424: PatternFormat = {
  name: 'syslog-5424',
  title: 'Syslog (RFC 5424)',
  syntax: 'pattern',
  pattern: [
    re`^${PRIORITY}[1-9]\d? (?:(?<time>)|-) (?:(?<host>\S+) (?<app>\S+) (?<pid>\S+) (?<msgid>\S+) ` +
      re`(?:-|(?<data>(?:\[[^\]"]*(?:"${QUOTED}"[^\]"]*)*\])+))? ?(?:\uFEFF)?)?(?<message>.*)$`,
  ],
  time: { format: ISO_LAYOUT },
  level: FROM_PRIORITY,
  types: { priority: 'priority', data: 'structured-data' },
  absent: '-',
  samples: [
    {
      text: '<28>1 2026-03-01T11:00:00.000125+01:00 db2 backup 811 RUN [job@32473 name="night \\"b\\"" try="2"][disk@32473 free="3]"] late',
      expect: {
        time: '2026-03-01T10:00:00.000125Z',
        level: 'warn',
        message: 'late',
        facility: 'daemon',
        host: 'db2',
        app: 'backup',
        pid: 811,
        msgid: 'RUN',
        'job@32473.name': 'night "b"',
        'job@32473.try': 2,
        'disk@32473.free': '3]',
      },
    },
    { text: '<0>1 2026-03-01T10:00:00Z - - - - -', expect: { level: 'fatal', message: '', facility: 'kern' } },
  ],
};

/** The host may be missing, and so may the tag. A level or a network device's `%LINK-3-UPDOWN:` is not a tag. */
export const HOST_AND_TAG = re`(?:(?<host>[^\s\[]*[^\s:\[]) +)?(?:(?!%|(?:DEBUG|INFO|WARN|WARNING|ERROR|CRITICAL|FATAL):)(?<app>[^\s:\[]+)(?:\[(?<pid>[^\]]*)\]:?|:)(?: |$))?`;

export const SYSLOG_3164: PatternFormat = {
  name: 'syslog',
  title: 'Syslog (RFC 3164)',
  syntax: 'pattern',
  pattern: [re`^(?:${PRIORITY} ?)?(?<time>):? *${HOST_AND_TAG}(?<message>.*)$`],
  time: { format: ['%b %e %T', '%b %e %Y %T'] },
  level: FROM_PRIORITY,
  types: { priority: 'priority' },
  samples: [
    {
      text: 'Mar  1 10:00:00 gate1 sshd[4410]: session closed user=mira',
      expect: {
        time: '2026-03-01T10:00:00.000Z',
        level: null,
        host: 'gate1',
        app: 'sshd',
        pid: 4410,
        message: 'session closed user=mira',
        user: 'mira',
      },
    },
    {
      text: '<86>Mar 12 10:00:00 sudo: token renewed',
      expect: { level: 'info', facility: 'authpriv', app: 'sudo', message: 'token renewed' },
    },
    { text: 'Mar  1 2025 10:00:00 fw1 flowd: up', expect: { time: '2025-03-01T10:00:00Z', host: 'fw1' } },
    {
      text: 'Mar 12 10:00:00 gate1 last message repeated 2 times',
      expect: { host: 'gate1', message: 'last message repeated 2 times' },
    },
  ],
};

export const SYSLOG_3339 = lineFormat(
  {
    name: 'syslog-3339',
    title: 'Syslog file with RFC 3339 timestamps (rsyslog, journalctl -o short-iso)',
    pattern: [
      re`^${PRIORITY} ?(?<time>) ${HOST_AND_TAG}${MESSAGE}`,
      re`^(?<time>) (?![A-Z]{3,}\b[^-.]|[\[\s])${HOST_AND_TAG}${MESSAGE}`,
      re`^(?<time>) (?!(?:TRACE|DEBUG|INFO|WARN|ERR|FATAL|CRIT))(?<host>[A-Z]\S*) (?<app>[^\s:\[]+)(?:\[(?<pid>\d+)\])?: ${MESSAGE}`,
    ],
    evidence: {
      clues: [']: ', ':00 ', '00 ', '30 '],
      line:
        re`^(?:<\d+> ?)?\d{4}-\d\d-\d\dT[\d:.]+(?:[+-][\d:]+|Z(?= \S+ \S+\]:)) ` +
        re`(?!(?:[Tt]race|[Dd]ebug|[Ii]nfo|[Nn]otice|[Ww]arn(?:ing)?|[Ee]rror|[Ff]atal|TRACE|DEBUG|INFO?|NOTICE|WARN(?:ING)?|WRN|DBG|ERR(?:OR)?|FATAL|CRIT(?:ICAL)?|SEVERE) )` +
        re`[\w.-]+ [^\s:\[]+(?:\[\d+\])?: `,
    },
    samples: [
      {
        text: '2026-03-01T11:00:00.250000+01:00 gate1 sshd[4410]: session closed',
        expect: { time: TEN_250, level: null, host: 'gate1', app: 'sshd', pid: 4410, message: 'session closed' },
      },
      { text: '2026-03-01T10:00:00+0000 GATE kernel: eth0 is up', expect: { time: TEN, host: 'GATE', app: 'kernel' } },
      { text: '<27>2026-03-01T10:00:00Z gate1 backup[7]: no space', expect: { level: 'error', facility: 'daemon' } },
    ],
  },
  ISO_LINES,
);

const BUSYBOX = lineFormat(
  {
    name: 'syslog-busybox',
    title: 'Syslog with facility.level (BusyBox, OpenWrt)',
    pattern: [
      re`^(?<time>) (?:(?<host>\S+) )?(?<facility>[a-z]+\d?)\.(?<level>) (?:(?<app>[^\s:\[]+)(?:\[(?<pid>\d+)\])?: )?${MESSAGE}`,
    ],
    time: { format: ['%b %e %T', '%a %b %e %T %Y'] },
    evidence: {
      clues: [' daemon.', ' kern.', ' user.', ' auth', ' cron.', ' syslog.', ' local'],
      line: re`^(?:\w{3} )?\w{3} [ \d]\d [\d:.]+ \S+ [a-z]+\d?\.(?:emerg|alert|crit|err|warn|warning|notice|info|debug) `,
    },
    samples: [
      {
        text: 'Mar  1 10:00:00 cam3 daemon.err ntpd[88]: no peer',
        expect: { time: TEN, level: 'error', host: 'cam3', facility: 'daemon', app: 'ntpd', message: 'no peer' },
      },
      {
        text: 'Sun Mar  1 10:00:00 2026 kern.warn kernel: link lost',
        expect: { time: TEN, level: 'warn', app: 'kernel' },
      },
    ],
  },
  SYSLOG_3164,
);

const CISCO_START = re`^(?:${PRIORITY})?(?:(?<sequence>\d+): )?(?:\d+: )?(?:(?<host>[A-Za-z][\w.-]*): |: ?)?[*.]?(?<time>)${UNKNOWN_ZONE}:`;
const CISCO_TAG = re`%(?<msgid>(?<app>[A-Z][\w-]*?)-(?<level>[0-7])-\w+) ?: ?${MESSAGE}`;

const CISCO = lineFormat(
  {
    name: 'cisco',
    title: 'Cisco IOS, NX-OS and ASA',
    pattern: [
      `${CISCO_START} ${CISCO_TAG}`,
      // Prefer a timestamp that a collector has put in front: a device's clock is often unset.
      re`^(?:${PRIORITY})?(?:: ?)?(?<time>):? +(?:(?<host>[^\s%:]+):? +(?:: *)?)?(?:(?<sequence>\d+): )?(?:[*.]?(?<device_time>\w[^%]{7,60}?): )?${CISCO_TAG}`,
      `${CISCO_START} ${MESSAGE}`,
    ],
    time: { format: ['%b %e %T%#z', '%b %e %Y %T%#z', '%Y %b %e %T%#z'] },
    evidence: { clues: [' %', ':%'], line: re`^[^%]{12,120}%[A-Z][\w-]*-[0-7]-\w+ ?:` },
    samples: [
      {
        text: '<187>212: edge1: *Mar  1 11:00:00.250 CET: %LINK-3-UPDOWN: Interface Gi0/4, changed state to down',
        expect: {
          time: TEN_250,
          level: 'error',
          sequence: 212,
          host: 'edge1',
          facility: 'local7',
          app: 'LINK',
          msgid: 'LINK-3-UPDOWN',
          message: 'Interface Gi0/4, changed state to down',
        },
      },
      { text: 'Mar 01 2026 10:00:00 fw1 : %ASA-4-106023: Deny tcp', expect: { time: TEN, level: 'warn', host: 'fw1' } },
      { text: '2026 Mar  1 10:00:00 leaf2 %ETHPORT-5-IF_UP: Eth1/7 is up', expect: { time: TEN, level: 'notice' } },
      {
        text: 'Mar  1 10:00:00 192.0.2.1 88: *Jan  3 04:12:09.031: %SYS-5-CONFIG_I: Configured from console',
        expect: { time: TEN, host: '192.0.2.1', device_time: 'Jan  3 04:12:09.031' },
      },
    ],
  },
  SYSLOG_3164,
  SYSLOG_3339,
);

const MACOS_SYSLOG = lineFormat(
  {
    name: 'macos-syslog',
    title: 'macOS and iOS system log with levels',
    pattern: [
      re`^(?<time>) (?<host>\S+) (?<app>[^\[(]+)(?:\((?<library>[^)]*)\))?\[(?<pid>\d+)\] <(?<level>)>: ${MESSAGE}`,
    ],
    time: { format: '%b %e %T' },
    evidence: { clues: ['>: '], line: re`^\w{3} [ \d]\d [\d:.]+ [^\[]+\[\d+\] <[A-Z][a-z]+>: ` },
    samples: [
      {
        text: 'Mar  1 10:00:00 studio Photo Sync(CFNetwork)[412] <Error>: task failed',
        expect: {
          time: TEN,
          level: 'error',
          app: 'Photo Sync',
          library: 'CFNetwork',
          pid: 412,
          message: 'task failed',
        },
      },
    ],
  },
  SYSLOG_3164,
);

export const SYSLOG_FORMATS = [CISCO, BUSYBOX, MACOS_SYSLOG, SYSLOG_3339];
