import type { FormatChoice } from '../choose-format.ts';
import type { KeyedFormat } from '../format.ts';
import type { SampleLine } from '../sample-line.ts';
import { confirmRecords } from './confirm-records.ts';
import type { Search } from './finding.ts';

const EVENTS_ON_ONE_LINE = /<\/(Event|record|log4(?:j|net):event)>\s*<\1[\s>]/;

const isMarkup = ({ text }: SampleLine): boolean => /^\s*</.test(text);

export function eventsWarning(lines: readonly SampleLine[]): string | null {
  if (!lines[0] || !isMarkup(lines[0]) || !lines.some(({ text }) => EVENTS_ON_ONE_LINE.test(text))) return null;
  return 'XML events that share a line are read as one entry. Give each a line of its own first: xmllint --format FILE';
}

/** Detects XML events: the format's element must occur, and hold a time. */
export function findEvents(declared: KeyedFormat, element: string, search: Search): FormatChoice | null {
  const { lines } = search;
  if (!lines.some((line) => isMarkup(line) && line.text.includes(`<${element}`))) return null;
  return confirmRecords(declared, search, isMarkup(lines[0]!));
}
