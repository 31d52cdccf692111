// Finds records behind any prefix. Its pattern comes from the sample, and it must earn its place: the lines must read
// better without it than they do whole.
import type { Format, Prefix, Wrapper } from '../../definition/format.ts';
import { ISO_LAYOUT } from '../../../time/layout.ts';
import { ACCESS_LOG } from '../../builtin/web.ts';
import { isTimed, lacksOf } from '../../definition/parse-settings.ts';
import { isTraceLine } from '../../parse/core/trace-lines.ts';
import { isUnindented, type SampleLine } from '../../definition/sample-line.ts';
import type { FormatChoice } from '../lines/choose-format.ts';
import { shareOf } from '../sample/tally.ts';
import { byService, unwrap, wrapChoice, type ServiceLine } from './find-wrapper.ts';
import {
  LEVEL_START,
  MIN_RECORD_SHARE,
  RECORD_START,
  countRecords,
  isBareTimestamp,
  isGeneric,
  sampleEntries,
} from './inner-records.ts';
import { prefixCandidates } from './prefix-patterns.ts';
import type { StructureSearch } from './structure-search.ts';

const YEAR = /(?:^| )(?:19|20)\d\d(?: |$)/;

const isRecord = ({ text }: ServiceLine): boolean => RECORD_START.test(text) || LEVEL_START.test(text);

/** Whether a writer of records also has other lines behind its prefix, which only unwrapping attributes to it. */
function hasContinuations(lines: readonly ServiceLine[]): boolean {
  const writers = new Set(lines.filter(isRecord).map(({ service }) => service));
  return lines.some((line) => !isRecord(line) && line.text !== '' && writers.has(line.service));
}

function tally(format: Format, { lines, codec }: StructureSearch): { times: number; levels: number } {
  const entries = sampleEntries(format, lines, codec);
  return {
    times: entries.filter(({ time }) => !Number.isNaN(time)).length,
    levels: entries.filter(({ hasLevel }) => hasLevel).length,
  };
}

/** Whether the supposed prefix is rather a part of the header that `whole` reads. */
function isPartOfHeader(whole: Format, inner: Format, prefix: Prefix, { lines, codec }: StructureSearch): boolean {
  if (!isTimed(whole) || inner.syntax !== 'pattern') return false;
  // It would take the date or the year from the timestamp.
  const expression = new RegExp(prefix.pattern);
  const holdsYear = shareOf(lines, ({ text }) => YEAR.test(expression.exec(text)?.[0] ?? '')) > 0.5;
  const lacks = lacksOf(inner);
  if (lacks !== null && lacks !== lacksOf(whole) && prefix.layout !== ISO_LAYOUT && (lacks !== 'year' || holdsYear))
    return true;
  // A tool would have put it before the lines of a stack trace too.
  return lines.some(({ bytes }) => isTraceLine({ bytes, start: 0, end: bytes.length }, codec));
}

/** An access log's user name may hold spaces, so that format also accepts lines with words in front. */
const mayHidePrefix = ({ name }: Format, lines: readonly SampleLine[]): boolean =>
  name === ACCESS_LOG.name && shareOf(lines, ({ text }) => /^(?:[^ []+ +){2,}[\da-f.:]{3,} - \S+ \[/.test(text)) > 0.5;

function tryPrefix(
  declared: Format,
  prefix: Prefix,
  whole: Format | null,
  search: StructureSearch,
  isZoneGiven: boolean,
): FormatChoice | null {
  const wrapper: Wrapper = { kind: 'prefix', prefix, timestamped: prefix.layout !== undefined };
  const lines = unwrap(wrapper, search);
  const records = lines.filter(isRecord);
  if (records.length === 0) return null;
  const ofRecords = search.chooseInner(records);
  if (whole && isPartOfHeader(whole, ofRecords.format, prefix, search)) return null;
  if (wrapper.timestamped && isBareTimestamp(ofRecords.format, records, search.codec)) return null;
  // A time of day cannot confirm a record's timestamp.
  const dated = prefix.layout === '%T' ? records.map((line) => ({ ...line, time: NaN })) : records;
  if (countRecords(ofRecords.format, dated, search.codec) < MIN_RECORD_SHARE * lines.filter(isUnindented).length)
    return null;

  // Writers that the sample lacks get the format of all the records, since the busiest writer may have none.
  const choice = wrapChoice(declared, wrapper, ofRecords, byService(lines), search, isZoneGiven);
  if (whole === null) return choice;
  const before = tally(whole, search);
  const after = tally(choice.format, search);
  // Behind a timestamped prefix, each line of a stack trace had a time.
  const losesTimes = after.times < 0.9 * before.times && !wrapper.timestamped;
  if (losesTimes || after.levels < 0.9 * before.levels) return null;
  const isBetter =
    !isGeneric(ofRecords.format) ||
    wrapper.timestamped ||
    after.times > before.times ||
    after.levels > before.levels ||
    hasContinuations(lines);
  return isBetter ? choice : null;
}

/** `whole` is the best format for the lines as they are; null if the user has named the format. */
export function findPrefix(
  declared: Format,
  whole: Format | null,
  search: StructureSearch,
  isZoneGiven: boolean,
): FormatChoice | null {
  const { lines } = search;
  if (whole && !isGeneric(whole) && !mayHidePrefix(whole, lines)) return null;
  for (const prefix of prefixCandidates(lines.map(({ text }) => text))) {
    const choice = tryPrefix(declared, prefix, whole, search, isZoneGiven);
    if (choice) return choice;
  }
  return null;
}

/** `choice` is for the lines inside a runtime's wrapper. It is replaced if they read better without a prefix. */
export function withInnerPrefix(declared: Format, choice: FormatChoice, search: StructureSearch): FormatChoice {
  const found = findPrefix(declared, choice.format, search, true);
  if (!found) return choice;
  const { wrapper, ...inner } = found.format;
  // Compose's own prefix gives the service.
  const pattern = wrapper!.prefix!.pattern.replace('(?<service>', '(?<process>');
  const format = { ...inner, innerPrefix: { pattern, origin: [] } };
  // Neither the prefix's own timestamp nor a format for each writer is used here, so the gain must be shown again.
  const before = tally(choice.format, search);
  const after = tally(format, search);
  const losesDate = isTimed(choice.format) && lacksOf(format) !== null && lacksOf(choice.format) === null;
  const losesTimes = after.times < 0.9 * before.times && wrapper!.prefix!.layout !== '%T';
  return losesDate || losesTimes || after.levels < before.levels ? choice : { ...found, format };
}
