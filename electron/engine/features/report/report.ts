// What a report holds, and the wording that its two formats share.
import { writeKind } from '../../../../shared/api/describe-change.ts';
import type { Change } from '../../../../shared/api/pattern-model.ts';
import type { Timeline } from '../../../../shared/api/stats-model.ts';
import type { Level } from '../../../../shared/entry/level.ts';
import { withoutAnsi } from '../../../../shared/text/ansi.ts';
import { describeCount } from '../../../../shared/text/describe-count.ts';
import { toIso, type Micros, type Range } from '../../../../shared/time/micros.ts';
import type { Zone } from '../../../../shared/time/zone.ts';

export interface Finding {
  time: Micros | null;
  level: Level | null;
  source: string;
  text: string;
  note: string;
  /** Why `text` is less than the whole entry. */
  remark: string | null;
}

export interface Report {
  name: string;
  zone: Zone;
  query: string;
  range: Range | null;
  groupedBy: string[];
  isRedacted: boolean;
  findings: Finding[];
  timeline: Timeline | null;
  /** `total` counts those left out of `list` too. A string says why nothing could be compared. */
  changes: { range: Range; list: Change[]; total: number } | string;
}

export const writeTime = (time: Micros, zone: Zone): string =>
  toIso(time + zone.offsetAt(time))
    .replace('T', ' ')
    .replace(/(?:\.000)?Z$/, '');

export function writeRange({ from, until }: Range, zone: Zone): string {
  const start = from === null ? 'the start' : writeTime(from, zone);
  return `${start} to ${until === null ? 'the end' : writeTime(until, zone)}`;
}

/** What the findings were chosen from. `isCode` marks text that a user or a log wrote. */
export function factsOf(report: Report): { label: string; text: string; isCode?: boolean }[] {
  const { query, range, groupedBy, zone, isRedacted } = report;
  const facts = [
    { label: 'Query', text: query, isCode: true },
    { label: 'Range', text: range ? writeRange(range, zone) : '' },
    { label: 'Grouped by', text: groupedBy.join(', '), isCode: true },
    { label: 'Time zone', text: zone.name },
    { label: 'Redacted', text: isRedacted ? 'addresses, card numbers, user names and secrets' : '' },
  ];
  return facts.filter(({ text }) => text !== '');
}

export const cellsOf = (change: Change) => ({
  kind: writeKind(change),
  inside: describeCount(change.inside),
  outside: describeCount(change.outside),
});

/** Without colour codes, and with the characters that could hide or reorder text made visible. */
export const visibleText = (text: string): string =>
  withoutAnsi(text)
    .replaceAll('\r\n', '\n')
    .replace(
      /(?![\n\t])[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
      (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
