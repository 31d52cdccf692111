// Detects records written in markup: XML events, and CMTrace's tagged lines.
import { Timestamp } from '../../../time/timestamp.ts';
import type { FormatChoice } from '../lines/choose-format.ts';
import type { KeyedFormat } from '../../definition/format.ts';
import type { SampleLine } from '../../definition/sample-line.ts';
import { CLIENT_OPENING, SERVER_MARK } from '../../parse/records/cmtrace-records.ts';
import { compileStructure } from '../../parse/compile-structure.ts';
import { visitSample, type StructureSearch } from './structure-search.ts';
import type { Warning } from '../../../warning.ts';

/**
 * Accepts the format if some of its records have a time. A text log that only quotes such records is rejected: it has
 * too many other lines, and its first line is not a record.
 */
function confirmRecords(
  declared: KeyedFormat,
  { lines, codec }: StructureSearch,
  firstFits: boolean,
): FormatChoice | null {
  const records = compileStructure(declared, new Timestamp(), codec)!;
  let timestamped = 0;
  let unmatched = 0;
  visitSample(lines, (cursor) => {
    if (records.readHeader(cursor)) timestamped += Number(records.timestamped);
    else if (records.isUnmatched(cursor)) unmatched++;
  });
  const isFound = timestamped > 0 && (firstFits || 2 * unmatched < timestamped);
  return isFound ? { format: declared, dayOrder: null, warnings: [] } : null;
}

const EVENTS_ON_ONE_LINE = /<\/(Event|record|log4(?:j|net):event)>\s*<\1[\s>]/;

const isMarkup = ({ text }: SampleLine): boolean => /^\s*</.test(text);

export function eventsWarning(lines: readonly SampleLine[]): Warning | null {
  if (!lines[0] || !isMarkup(lines[0]) || !lines.some(({ text }) => EVENTS_ON_ONE_LINE.test(text))) return null;
  const message =
    'XML events that share a line are read as one entry. Give each a line of its own first: xmllint --format FILE';
  return { code: 'records-on-one-line', message, data: { syntax: 'xml' } };
}

/** Detects XML events: the format's element must occur, and hold a time. */
export function findXmlEvents(declared: KeyedFormat, element: string, search: StructureSearch): FormatChoice | null {
  const { lines } = search;
  if (!lines.some((line) => isMarkup(line) && line.text.includes(`<${element}`))) return null;
  return confirmRecords(declared, search, isMarkup(lines[0]!));
}

const mayStartCmTraceRecord = ({ text }: SampleLine): boolean =>
  text.startsWith(CLIENT_OPENING) || (text.endsWith('>') && text.includes(SERVER_MARK));

export function findCmTrace(declared: KeyedFormat, search: StructureSearch): FormatChoice | null {
  const { lines } = search;
  return lines.some(mayStartCmTraceRecord) ? confirmRecords(declared, search, mayStartCmTraceRecord(lines[0]!)) : null;
}
