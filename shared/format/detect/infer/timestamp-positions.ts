// Groups the timestamps that sampled lines have in the same position, and scores each position as the entries' own
// time.
import { midnightOf } from '../../../time/calendar.ts';
import { parseLayout } from '../../../time/layout.ts';
import { DAY, HOUR, MINUTE, type Micros } from '../../../time/micros.ts';
import { isUnindented, type SampleLine } from '../../definition/sample-line.ts';
import { chooseLayout, readTimestamps, type InferenceContext } from './choose-layout.ts';
import { findLevel, type Header } from './find-level.ts';
import { TRACE_START, distinctiveStart } from './header-pattern.ts';
import { columnSignature } from './span-pattern.ts';
import type { TimestampCandidate } from './timestamp-candidates.ts';
import { distinctCount, groupBy, shareOf } from '../sample/tally.ts';
import { timeProgression } from '../sample/time-progression.ts';

/** One line's timestamp. `index` is the line's index in the sample. */
export interface TimestampOccurrence extends Header {
  index: number;
  timestamp: string;
  time: Micros;
}

export interface TimestampPosition {
  layout: string;
  alternative: string | null;
  occurrences: TimestampOccurrence[];
  /** Only punctuation or a level comes before the timestamp. */
  leads: boolean;
  /** From 0 to 1. */
  score: number;
}

interface LineCandidate {
  index: number;
  text: string;
  candidate: TimestampCandidate;
  /** How many timestamps with the same layout come before it in the line. */
  rank: number;
}

const MAX_POSITIONS = 8;
const SECTIONS = 8;
/** A ten-digit number that would be a Unix time before this is more likely a counter. */
const EARLIEST_EPOCH = midnightOf(2002, 1, 1);
const TRACE = new RegExp(`^(?:${TRACE_START})`);
/** A level, a count or an hour may be padded on the left. */
const PADDED_START = /^ {1,4}(?:[A-Z]{3,4}\b|\d\D|\d{2,5} +\S+ +\S)/;

/** A lone dash is a column without a value. */
const isOnlyPunctuation = (prefix: string): boolean => !/[^\s!-/:-@[-`{-~]|^- /.test(prefix);

const isFilled = ({ text }: SampleLine): boolean => text.trim() !== '';
const isAllIndented = (lines: readonly SampleLine[]): boolean => shareOf(lines, isUnindented) < 0.05;

/**
 * From 0 to 1: the mean of the share of the sample that the lines at `indexes` make up, and how widely they are spread.
 */
export function coverage(indexes: readonly number[], lines: readonly SampleLine[]): number {
  const starts = lines.filter(isUnindented).length + indexes.filter((index) => !isUnindented(lines[index]!)).length;
  const sections = Math.min(SECTIONS, starts);
  const reached = distinctCount(indexes.map((index) => Math.floor((index * sections) / lines.length)));
  return (indexes.length / starts + reached / sections) / 2;
}

/** Whether a time lies between those of the nearest of `others` above and below it. */
export function fitsAmong(
  { index, time }: TimestampOccurrence,
  others: readonly TimestampOccurrence[],
  slack: Micros,
): boolean {
  const above = others.findLast((other) => other.index < index)?.time;
  const below = others.find((other) => other.index > index)?.time;
  const bounds = [above ?? below! - 400 * DAY, below ?? above! + 400 * DAY];
  return time >= Math.min(...bounds) - slack && time <= Math.max(...bounds) + slack;
}

/** Drops lines that only mention a time: they begin unlike the others, and are few or out of order. */
function withoutMentions(occurrences: readonly TimestampOccurrence[]): TimestampOccurrence[] {
  const [usual = []] = groupBy(occurrences, ({ before }) => columnSignature(before));
  const markBefore = ({ before }: TimestampOccurrence): string => /\W?$/.exec(before)![0];
  const marks = new Set(usual.map(markBefore));
  const regular = new Set(usual);
  const start = distinctiveStart(usual.map(({ before }) => before));
  const startsAlike = ({ before }: TimestampOccurrence): boolean =>
    start !== null && new RegExp(`^${start}`).test(before);
  const odd = occurrences.filter(
    (occurrence) =>
      !regular.has(occurrence) &&
      marks.has(markBefore(occurrence)) &&
      (startsAlike(occurrence) || fitsAmong(occurrence, usual, MINUTE)),
  );
  const isVaried = odd.length >= Math.max(1, 0.02 * usual.length) && usual.length + odd.length > 2;
  return isVaried ? [...usual, ...odd].toSorted((a, b) => a.index - b.index) : usual;
}

interface PositionStats {
  candidate: TimestampCandidate;
  occurrences: TimestampOccurrence[];
  /** The share of possible entry starts that have this timestamp. */
  share: number;
  /** The share of steps between consecutive timestamps that go in the majority's direction. */
  order: number;
  leads: boolean;
  /** The number of columns before the timestamp in most lines, and whether nearly all lines agree on it. */
  columns: number;
  isRegular: boolean;
}

/** The less complete a timestamp is, and the further into the line, the more lines must confirm it. */
function isCredible(
  { candidate, occurrences, share, order, leads, columns, isRegular }: PositionStats,
  { modified }: InferenceContext,
): boolean {
  const count = occurrences.length;
  const times = occurrences.map(({ time }) => time);
  const moves = distinctCount(times) > 1;
  if (candidate.kind === 'epoch') {
    const isInRange = (time: Micros): boolean => time > EARLIEST_EPOCH && !(time > (modified ?? NaN) + 400 * DAY);
    if (shareOf(times, isInRange) < 0.95 || !isRegular) return false;
    if (leads) return share >= 0.1 && (order > 0.7 || (count >= 20 && share > 0.9)) && (moves || count < 5);
    return moves && share >= 0.6 && (count >= 20 ? order > 0.7 || share > 0.9 : order === 1);
  }
  if (candidate.kind === 'date') return leads && share >= 0.5 && order > 0.8 && count > 1;
  if (candidate.kind === 'time') {
    const isNear = leads || (isRegular && columns <= 3 && count > 2);
    return (
      isNear &&
      order > 0.8 &&
      (candidate.isAmbiguous ? share >= 0.6 && count > 2 && moves : share >= (leads ? 0.1 : 0.6))
    );
  }
  if (candidate.isAmbiguous && (order < 0.7 || share < 0.1 || !isRegular || !(leads || (moves && count > 2))))
    return false;
  if (leads) return share >= 0.02 && (count > 1 || share >= 0.2 || occurrences[0]!.index === 0);
  if (!isRegular) return share >= 0.6 && order > 0.75 && count > 3;
  const isProse = occurrences.every(({ before }) => /(?:^|\s)[A-Za-z]+ [a-z]+:? $/.test(before));
  return count > 2 ? share >= 0.5 || (share >= 0.1 && order > 0.9 && !isProse && count > 4) : share > 0.5 && !isProse;
}

function completeness({ kind, hasSeconds }: TimestampCandidate, layout: string): number {
  if (kind !== 'date and time') return { epoch: 0.95, time: hasSeconds ? 0.6 : 0.4, date: 0.3 }[kind];
  return (parseLayout(layout).lacks ? 0.8 : 1) * (hasSeconds ? 1 : 0.8);
}

function scoreOf({ candidate, occurrences, order, leads, columns, isRegular }: PositionStats, layout: string): number {
  const position = leads ? 1 : Math.max(0.45, 0.65 - 0.03 * columns) * (isRegular ? 1 : 0.8);
  // A timestamp that hardly ever changes is a file's name or a start time.
  const changes = distinctCount(occurrences.map(({ time }) => time)) - 1;
  const movement = 0.5 + 0.5 * Math.min(1, changes / (0.1 * occurrences.length));
  return completeness(candidate, layout) * position * movement * (0.35 + 1.3 * (order - 0.5));
}

function positionOf(
  group: LineCandidate[],
  lines: readonly SampleLine[],
  context: InferenceContext,
  isLayoutGiven: boolean,
): TimestampPosition | null {
  const { candidate } = group[0]!;
  const texts = group.map(({ text, candidate: { start } }) => text.slice(start, start + 80));
  const { layout, alternative, times, lengths } = isLayoutGiven
    ? { ...readTimestamps(candidate.layouts[0]!, texts, context.codec), alternative: null }
    : chooseLayout(candidate.layouts, texts, context);
  const read = group
    .map(({ index, text, candidate: { start } }, at) => {
      const end = start + lengths[at]!;
      const before = text.slice(0, start);
      const timestamp = text.slice(start, end);
      const after = text.slice(end, end + 500);
      return { index, before, timestamp, after, time: times[at]! };
    })
    .filter(({ time }) => !Number.isNaN(time));
  if (read.length < (candidate.isAmbiguous ? 0.9 : 0.6) * group.length) return null;

  const occurrences = withoutMentions(read);
  const { advances, retreats, travel } = timeProgression(
    occurrences.map(({ time }) => time),
    parseLayout(layout).lacks,
  );
  const [usual = []] = groupBy(occurrences, ({ before }) => columnSignature(before));
  const isRegular = usual.length >= 0.8 * occurrences.length;
  const { before } = usual[0]!;
  const columns = columnSignature(before).length;
  const stats: PositionStats = {
    candidate,
    occurrences,
    share: Math.min(1, occurrences.length / lines.filter(isAllIndented(lines) ? isFilled : isUnindented).length),
    order: advances + retreats === 0 ? 1 : Math.max(advances, retreats) / (advances + retreats),
    leads: isOnlyPunctuation(before) || (columns < 6 && findLevel(occurrences, ['before']) !== null),
    columns,
    isRegular,
  };
  // Any sequence of times of day seems to advance if steps may wrap past midnight, so reject large average steps.
  const isErratic = candidate.kind === 'time' && occurrences.length > 5 && travel > 3 * HOUR * occurrences.length;
  if (isErratic) return null;
  if (!isLayoutGiven && !isCredible(stats, context)) return null;
  const indexes = occurrences.map(({ index }) => index);
  return {
    layout,
    alternative,
    occurrences,
    leads: stats.leads,
    score: scoreOf(stats, layout) * coverage(indexes, lines),
  };
}

/** The likeliest first. `isLayoutGiven`: the user gave the layout, so no plausibility test is applied. */
export function findTimestampPositions(
  lines: readonly SampleLine[],
  candidate: (line: SampleLine) => TimestampCandidate[],
  context: InferenceContext,
  isLayoutGiven: boolean,
): TimestampPosition[] {
  const takesIndented = isAllIndented(lines);
  const found = lines.flatMap((line, index): LineCandidate[] => {
    const { text } = line;
    if (!(takesIndented || isUnindented(line) || PADDED_START.test(text)) || TRACE.test(text)) return [];
    return candidate(line).map((one, at, all) => {
      const rank = all.slice(0, at).filter(({ layouts }) => layouts[0] === one.layouts[0]).length;
      return { index, text, candidate: one, rank };
    });
  });
  const keyOf = ({ text, candidate: { start, layouts }, rank }: LineCandidate): string => {
    const prefix = text.slice(0, start);
    return `${layouts[0]}\n${isOnlyPunctuation(prefix) ? prefix.trim() : `timestamp ${rank}`}`;
  };
  return groupBy(found, keyOf)
    .slice(0, MAX_POSITIONS)
    .flatMap((group) => positionOf(group, lines, context, isLayoutGiven) ?? [])
    .toSorted((a, b) => b.score - a.score);
}
