// Detects records of several lines of text, whose time may stand on a later line than their first.
import { Timestamp } from '../../../time/timestamp.ts';
import type { KeyedFormat, TextRecord } from '../../definition/format.ts';
import type { SampleLine } from '../../definition/sample-line.ts';
import { compileStructure } from '../../parse/compile-structure.ts';
import { pairIn, shapeOf, withoutDecoration } from '../../parse/text-records/labelled-lines.ts';
import { OTHER_HEADER } from '../../parse/text-records/text-records.ts';
import { inferLayouts } from '../infer/infer-layouts.ts';
import { findTimestampCandidates } from '../infer/timestamp-candidates.ts';
import type { FormatChoice } from '../lines/choose-format.ts';
import { shareOf } from '../sample/tally.ts';
import { CLOCK_TIME, sampleLine, visitSample, type StructureSearch } from './structure-search.ts';
import { TRANSCRIPT_RULE } from '../../parse/text-records/powershell-transcript.ts';

/** Some line of each writer's log begins like this. Testing for it spares other logs the compiling of a parser. */
const CLUES = {
  'slow-query': /^# (?:Query_time|User@Host): /,
  setupapi: /^>>> +\[/,
  modsecurity: /^--.*-A--/,
  oracle: /^(?:LENGTH|ACTION|SESSIONID) ?:/,
  ldap: /^changetype: /,
  powershell: TRANSCRIPT_RULE,
};
/** The first record of an unknown writer must have its time within this many lines of the top. */
const MAX_LINES_ABOVE_TIME = 40;
const MAX_BARE_LENGTH = 80;
const JSON_ELEMENT = /^\s+"[^"]*",?$/;
const MIN_LABELLED_SHARE = 0.4;

/** Whether the records outnumber the lines of another log, which might only be quoting them. */
function isMostOfLog(
  format: KeyedFormat,
  { lines, codec }: StructureSearch,
  isOther: (text: string) => boolean,
): boolean {
  const records = compileStructure(format, new Timestamp(), codec)!;
  let lead = 0;
  visitSample(lines, (cursor, { text }) => {
    if (records.readHeader(cursor)) lead += Number(records.timestamped);
    else if (isOther(text)) lead--;
  });
  return lead > 0;
}

/** Whether two sampled lines are neighbours in the source, allowing for a carriage return and a byte-order mark. */
const isAdjacent = (above: SampleLine, below: SampleLine): boolean =>
  below.offset - above.offset - above.bytes.length <= 5;

interface Opening {
  shape: string;
  /** How many lines above the time it stands. */
  distance: number;
}

/**
 * The shape of the records' first line: the furthest line above their times that they all share, up to a blank line or
 * a rule. The first record has none before it, so the lines that end a record cannot be mistaken for it.
 */
function openingAbove(lines: readonly SampleLine[], timeIndexes: number[]): Opening | undefined {
  let opening: Opening | undefined;
  for (let distance = 1; distance <= timeIndexes[0]!; distance++) {
    const shape = shapeOf(lines[timeIndexes[0]! - distance]!.text);
    const comparable = timeIndexes.filter((index) =>
      lines.slice(index - distance, index).every((line, at) => isAdjacent(line, lines[index - distance + at + 1]!)),
    );
    const isShared =
      comparable.length >= 2 && comparable.every((index) => shapeOf(lines[index - distance]!.text) === shape);
    if (shape === '' || !isShared) break;
    // A line that also occurs inside records, such as a rule below a title, would split them.
    if (lines.filter(({ text }) => shapeOf(text) === shape).length < 1.5 * timeIndexes.length)
      opening = { shape, distance };
    if (!/\w/.test(shape)) break;
  }
  return opening;
}

/** The lines that hold the records' times, their texts, and their labels. */
interface TimeLines {
  indexes: number[];
  texts: string[];
  labels: Pick<KeyedFormat['keys'], 'time' | 'date'> | null;
}

/** For records whose first line is their labelled time, and which have further labels, as APT's history does. */
function openingWithTime(lines: readonly SampleLine[], { indexes, labels }: TimeLines): Opening | undefined {
  const first = indexes[0]!;
  const isFirstText = !lines.slice(0, first).some(({ text }) => /\w/.test(text));
  const hasMoreLabels =
    shareOf(indexes, (index) => pairIn(lines[index + 1]?.text ?? '') && !indexes.includes(index + 1)) > 0.5;
  return labels && isFirstText && hasMoreLabels ? { shape: shapeOf(lines[first]!.text), distance: 0 } : undefined;
}

function labelledTimes(lines: readonly SampleLine[], first: number): TimeLines | null {
  const pairs = lines.map(({ text }) => pairIn(text));
  const filled = [...lines.keys()].filter((index) => lines[index]!.text.trim() !== '');
  if (shareOf(filled, (index) => pairs[index]) < MIN_LABELLED_SHARE) return null;
  const { label, value } = pairs[first]!;
  const indexes = filled.filter((index) => pairs[index]?.label === label);
  const dateAt = pairs
    .slice(0, first + 2)
    .findIndex((pair) => /date$/i.test(pair?.label ?? '') && pair?.label !== label);
  if (dateAt < 0 || !/^\d\d?:/.test(value))
    return { indexes, texts: indexes.map((index) => pairs[index]!.value), labels: { time: [label] } };
  const texts = indexes.map((index) => `${pairs[index + dateAt - first]?.value} ${pairs[index]!.value}`);
  return { indexes, texts, labels: { time: [label], date: pairs[dateAt]!.label } };
}

function bareTimes({ lines, codec }: StructureSearch, first: number): TimeLines | null {
  const isBare = ({ text }: SampleLine): boolean => {
    if (JSON_ELEMENT.test(text)) return false;
    const bare = withoutDecoration(text);
    const [found] = bare.length < MAX_BARE_LENGTH && CLOCK_TIME.test(bare) ? findTimestampCandidates(bare, codec) : [];
    return found?.start === 0 && !/\w/.test(bare.slice(found.end));
  };
  if (!isBare(lines[first]!)) return null;
  const indexes = [...lines.keys()].filter((index) => isBare(lines[index]!));
  return { indexes, texts: indexes.map((index) => withoutDecoration(lines[index]!.text)), labels: null };
}

function findLabelledLines(declared: KeyedFormat, search: StructureSearch): FormatChoice | null {
  const { lines, codec } = search;
  const first = lines.slice(0, MAX_LINES_ABOVE_TIME).findIndex(({ text }) => CLOCK_TIME.test(text));
  if (first < 0) return null;
  const times = pairIn(lines[first]!.text) ? labelledTimes(lines, first) : first > 0 && bareTimes(search, first);
  if (!times) return null;
  const { indexes: timeIndexes, texts } = times;
  const inferred = inferLayouts(texts, { codec });
  const opening = openingAbove(lines, timeIndexes) ?? openingWithTime(lines, times);
  if (inferred?.kind !== 'date and time' || opening === undefined) return null;

  // The day order and a user's layout are decided as for lines that hold only the timestamps.
  const timestamps = texts.map((text, at) =>
    sampleLine(lines[timeIndexes[at]!]!.offset, JSON.stringify({ time: text }), codec),
  );
  const keys = { time: ['time'], level: [], message: [] };
  const choice = search.chooseInner(timestamps, [
    { ...declared, syntax: 'json', records: undefined, keys, time: { format: inferred.layouts } },
  ]);
  const labels = [...new Set(lines.flatMap(({ text }) => pairIn(text)?.label ?? []))];
  const named = (names: string[]): string[] => labels.filter((label) => names.includes(label.toLowerCase()));
  const format: KeyedFormat = {
    ...declared,
    time: choice.format.time,
    keys: {
      ...(times.labels ?? { time: declared.keys.time }),
      level: named(declared.keys.level),
      message: named(declared.keys.message),
    },
    records: {
      kind: 'text',
      writer: 'any',
      opening: opening.shape,
      ...(!times.labels && { timeLine: opening.distance }),
    },
  };
  const isOther = (text: string): boolean =>
    !texts.includes(withoutDecoration(text)) &&
    (OTHER_HEADER.test(text) || (CLOCK_TIME.test(text.slice(0, 60)) && !pairIn(text)));
  return isMostOfLog(format, search, isOther) ? { ...choice, format } : null;
}

export function findTextRecords(
  declared: KeyedFormat,
  { writer }: TextRecord,
  search: StructureSearch,
): FormatChoice | null {
  if (writer === 'any') return findLabelledLines(declared, search);
  const isFound =
    search.lines.some(({ text }) => CLUES[writer].test(text)) &&
    (search.isForced || isMostOfLog(declared, search, (text) => OTHER_HEADER.test(text)));
  return isFound ? { format: declared, dayOrder: null, warnings: [] } : null;
}
