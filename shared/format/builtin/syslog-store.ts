// How received messages are stored. Stores outlive releases: a change here needs a new mark, and this format stays.
import { QUOTED, re } from './declare.ts';
import type { PatternFormat } from '../definition/format.ts';
import type { SampleLine } from '../definition/sample-line.ts';

/** The version. Every entry has it, so that any slice of a store reads as the store does. */
export const STORE_MARK = 'kerf1';
/** Goes before each further line of a message. No entry starts with it, so no message can forge one. */
export const STORE_INDENT = '\t';
/** Ends a line that a crash cut short, and is followed by the time of mending. With no space, it fills no field. */
export const MENDED_MARK = `...${STORE_MARK}-mended@`;

const ENTRY_START = new RegExp(re`^\d{4}-\S+ ${STORE_MARK} <`);
const WORDS = ['host', 'app', 'pid', 'msgid', 'sender', 'transport', 'received', 'receipt'];
const DATA = re`(?:\[[^\]"]*(?:"${QUOTED}"[^\]"]*)*\])+`;

export const isStoreLine = (line: string): boolean => ENTRY_START.test(line) || line.includes(MENDED_MARK);

/** All that a write which was cut short can leave before the mark is whole. */
export const isUnfinishedStart = (line: string): boolean => /^\d[\dT:.Z+-]{0,34}( (k(e(r(f(1 ?)?)?)?)?)?)?$/.test(line);

const isStoreLineOrPart = (line: string): boolean =>
  line.startsWith(STORE_INDENT) || isStoreLine(line) || isUnfinishedStart(line);

/** Senders choose most of a store's text, so it is known by its marks and never by a guess. */
export const isStoreSample = (lines: readonly SampleLine[]): boolean =>
  lines.length > 0 && isStoreLine(lines[0]!.text) && lines.every(({ text }) => isStoreLineOrPart(text));

export const STORE_FORMAT: PatternFormat = {
  name: 'kerf-syslog',
  title: 'Syslog received by Kerf',
  syntax: 'pattern',
  pattern: [
    re`^(?<time>) ${STORE_MARK} <(?:(?<priority>\d{1,3})|-)>` +
      re`(?:${WORDS.map((name) => ` (?<${name}>[^ ]+)`).join('')} (?:-|(?<data>${DATA})))? ?(?<message>.*)$`,
    re`^(?<message>[^\t].{0,60}?${MENDED_MARK.replaceAll('.', '\\.')}(?<time>))$`,
    // Another log's line, in a slice of several sources.
    re`^(?<time>) ?(?<message>.*)$`,
  ],
  level: { from: 'priority', scale: 'syslog' },
  types: { priority: 'priority', data: 'structured-data' },
  absent: '-',
  indent: STORE_INDENT,
  evidence: { clues: [` ${STORE_MARK} <`], line: ENTRY_START.source },
  samples: [
    {
      text: '2026-03-01T11:00:00+01:00 kerf1 <155> db2 shop 811 - 192.0.2.7 tcp 2026-03-01T10:00:00.250Z - [req@1 id="7"] failed\n\t  twice',
      expect: {
        time: '2026-03-01T10:00:00Z',
        level: 'error',
        message: 'failed\n  twice',
        facility: 'local3',
        received: '2026-03-01T10:00:00.250Z',
        sender: '192.0.2.7',
        transport: 'tcp',
        host: 'db2',
        app: 'shop',
        pid: 811,
        'req@1.id': 7,
      },
    },
    {
      text: '2026-03-01T10:00:00.250Z kerf1 <-> - - - - ::1 udp 2026-03-01T10:00:00.250Z untimed - hello',
      expect: { level: null, receipt: 'untimed', message: 'hello' },
    },
  ],
};
