// Detects records of several lines of text, whose time may stand on a later line than their first.
import { Timestamp } from '../../../time/timestamp.ts';
import type { KeyedFormat, TextRecord } from '../../definition/format.ts';
import type { SampleLine } from '../../definition/sample-line.ts';
import { compileStructure } from '../../parse/compile-structure.ts';
import { pairIn, shapeOf } from '../../parse/text-records/labelled-lines.ts';
import { OTHER_HEADER } from '../../parse/text-records/text-records.ts';
import { inferLayouts } from '../infer/infer-layouts.ts';
import type { FormatChoice } from '../lines/choose-format.ts';
import { shareOf } from '../sample/tally.ts';
import { CLOCK_TIME, sampleLine, visitSample, type StructureSearch } from './structure-search.ts';

/** Some line of each writer's log begins like this. Testing for it spares other logs the compiling of a parser. */
const CLUES = {
  'slow-query': /^# (?:Query_time|User@Host): /,
  setupapi: /^>>> +\[/,
  modsecurity: /^--.*-A--/,
  oracle: /^(?:LENGTH|ACTION|SESSIONID) ?:/,
};
/** The first record of an unknown writer must have its time within this many lines of the top. */
const MAX_LINES_ABOVE_TIME = 40;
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

/**
 * The shape of the records' first line: the furthest line above their times that they all share, up to a blank line or
 * a rule. The first record has none before it, so the lines that end a record cannot be mistaken for it.
 */
function openingAbove(lines: readonly SampleLine[], timeIndexes: number[]): string | undefined {
  let opening: string | undefined;
  for (let distance = 1; distance <= timeIndexes[0]!; distance++) {
    const shape = shapeOf(lines[timeIndexes[0]! - distance]!.text);
    const comparable = timeIndexes.filter((index) =>
      lines.slice(index - distance, index).every((line, at) => isAdjacent(line, lines[index - distance + at + 1]!)),
    );
    const isShared =
      comparable.length >= 2 && comparable.every((index) => shapeOf(lines[index - distance]!.text) === shape);
    if (shape === '' || !isShared) break;
    // A line that also occurs inside records, such as a rule below a title, would split them.
    if (lines.filter(({ text }) => shapeOf(text) === shape).length < 1.5 * timeIndexes.length) opening = shape;
    if (!/\w/.test(shape)) break;
  }
  return opening;
}

function findLabelledLines(declared: KeyedFormat, search: StructureSearch): FormatChoice | null {
  const { lines, codec } = search;
  const first = lines.slice(0, MAX_LINES_ABOVE_TIME).findIndex(({ text }) => CLOCK_TIME.test(text));
  const timeLabel = first > 0 ? pairIn(lines[first]!.text)?.label : undefined;
  if (timeLabel === undefined) return null;
  const pairs = lines.map(({ text }) => pairIn(text));
  if (
    shareOf(
      lines.filter(({ text }) => text.trim() !== ''),
      ({ text }) => pairIn(text),
    ) < MIN_LABELLED_SHARE
  )
    return null;

  const timeIndexes = [...pairs.keys()].filter((index) => pairs[index]?.label === timeLabel);
  const dateAt = pairs
    .slice(0, first + 2)
    .findIndex((pair) => /date$/i.test(pair?.label ?? '') && pair?.label !== timeLabel);
  const isSplit = dateAt >= 0 && /^\d\d?:/.test(pairs[first]!.value);
  const texts = timeIndexes.map(
    (index) => `${isSplit ? `${pairs[index + dateAt - first]?.value} ` : ''}${pairs[index]!.value}`,
  );
  const inferred = inferLayouts(texts, { codec });
  const opening = openingAbove(lines, timeIndexes);
  if (inferred?.kind !== 'date and time' || opening === undefined) return null;

  // The day order and a user's layout are decided as for lines that hold only the timestamps.
  const timestamps = texts.map((text, at) =>
    sampleLine(lines[timeIndexes[at]!]!.offset, JSON.stringify({ time: text }), codec),
  );
  const keys = { time: ['time'], level: [], message: [] };
  const choice = search.chooseInner(timestamps, [
    { ...declared, syntax: 'json', records: undefined, keys, time: { format: inferred.layouts } },
  ]);
  const labels = [...new Set(pairs.flatMap((pair) => pair?.label ?? []))];
  const named = (names: string[]): string[] => labels.filter((label) => names.includes(label.toLowerCase()));
  const format: KeyedFormat = {
    ...declared,
    time: choice.format.time,
    keys: {
      time: [timeLabel],
      ...(isSplit && { date: pairs[dateAt]!.label }),
      level: named(declared.keys.level),
      message: named(declared.keys.message),
    },
    records: { kind: 'text', writer: 'any', opening },
  };
  const isOther = (text: string): boolean =>
    OTHER_HEADER.test(text) || (CLOCK_TIME.test(text.slice(0, 60)) && !pairIn(text));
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
