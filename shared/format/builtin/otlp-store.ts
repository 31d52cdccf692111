// How received OpenTelemetry records are stored. Stores outlive releases: a change here needs a new mark.
import { QUOTED, re } from './declare.ts';
import type { PatternFormat } from '../definition/format.ts';
import type { SampleLine } from '../definition/sample-line.ts';
import { STORE_INDENT } from './syslog-store.ts';

/** The version. Every entry has it, so that any slice of a store reads as the store does. */
export const OTLP_STORE_MARK = 'kerf-otlp1';
/** The fields that the listener adds, in the order of the line. */
export const OTLP_RECEIPT_FIELDS = ['sender', 'received', 'receipt'];

const ENTRY_START = new RegExp(re`^\d{4}-\S+ ${OTLP_STORE_MARK} `);
const FLAT_OBJECT = re`\{[^}"]*(?:"${QUOTED}"[^}"]*)*\}`;

export const isOtlpStoreLine = (line: string): boolean => ENTRY_START.test(line);

/** Senders choose most of a store's text, so it is known by its marks. A crash may have cut the last line short. */
export const isOtlpStoreSample = (lines: readonly SampleLine[]): boolean =>
  lines.length > 0 &&
  isOtlpStoreLine(lines[0]!.text) &&
  lines.slice(0, -1).every(({ text }) => text.startsWith(STORE_INDENT) || isOtlpStoreLine(text));

export const OTLP_STORE_FORMAT: PatternFormat = {
  name: 'kerf-otlp',
  title: 'OpenTelemetry received by Kerf',
  syntax: 'pattern',
  pattern: [
    re`^(?<time>) ${OTLP_STORE_MARK} (?:(?<level>)|-)` +
      re`(?:${OTLP_RECEIPT_FIELDS.map((name) => ` (?<${name}>[^ ]+)`).join('')} (?<data>${FLAT_OBJECT}))? ?(?<message>.*)$`,
    // Another log's line, in a slice of several sources.
    re`^(?<time>) ?(?<message>.*)$`,
  ],
  types: { data: 'flat-json' },
  absent: '-',
  indent: STORE_INDENT,
  evidence: { clues: [` ${OTLP_STORE_MARK} `], line: ENTRY_START.source },
  samples: [
    {
      text: '2026-03-01T10:00:00.000Z kerf-otlp1 error 192.0.2.7 2026-03-01T10:00:00.250Z - {"order":7,"zip":"1010","paid":false,"note":"a} \\"b\\""} failed\n\t  twice',
      expect: {
        time: '2026-03-01T10:00:00Z',
        level: 'error',
        message: 'failed\n  twice',
        sender: '192.0.2.7',
        received: '2026-03-01T10:00:00.250Z',
        order: 7,
        zip: '1010',
        paid: false,
        note: 'a} "b"',
      },
    },
    {
      text: '2026-03-01T10:00:00.250Z kerf-otlp1 - ::1 2026-03-01T10:00:00.250Z untimed {} hello',
      expect: { level: null, receipt: 'untimed', message: 'hello' },
    },
  ],
};
