// Infers a format for a log that no known format reads.
import type { Codec } from '../../../text/codec.ts';
import { parseLayout } from '../../../time/layout.ts';
import { HOUR } from '../../../time/micros.ts';
import { Timestamp } from '../../../time/timestamp.ts';
import { compileTimestampReader } from '../../../time/timestamp-reader.ts';
import { zoneNamed } from '../../../time/zone.ts';
import type { PatternFormat } from '../../definition/format.ts';
import type { SampleLine } from '../../definition/sample-line.ts';
import type { InferenceContext } from './choose-layout.ts';
import {
  findTimestampPositions,
  fitsAmong,
  type TimestampPosition,
  type TimestampOccurrence,
} from './timestamp-positions.ts';
import { headerPattern } from './header-pattern.ts';
import { longestFirst } from './infer-layouts.ts';
import { hasTime, readSample, type LineRead } from '../sample/read-sample.ts';
import { MAX_TIMESTAMP_OFFSET, findTimestampCandidates, type TimestampCandidate } from './timestamp-candidates.ts';
import { distinctCount, shareOf } from '../sample/tally.ts';
import { textsWithFlag, type Warning } from '../../../warning.ts';

const INFERRED = 'inferred';

export interface Inference {
  format: PatternFormat;
  /** Where most entries have their timestamp. */
  position: TimestampPosition;
  /** The result of parsing each sampled line with the format. */
  reads: LineRead[];
  warnings: Warning[];
}

const MAX_PATTERNS = 3;
const ZONE_NAME = /^ ?\[?((?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific|US)\/[\w/-]+)/;

/** Finds timestamps in the user's layout, at the start of any word. */
function candidateFinderFor(layout: string, codec: Codec): (line: SampleLine) => TimestampCandidate[] {
  const read = compileTimestampReader([parseLayout(layout)], new Timestamp(), codec);
  const isDigit = (byte = 0): boolean => byte >= 48 && byte <= 57;
  const isLetter = (byte = 0): boolean => byte >= 128 || ((byte | 32) >= 97 && (byte | 32) <= 122);
  return ({ bytes }) => {
    const candidates: TimestampCandidate[] = [];
    for (let at = 0; at < Math.min(bytes.length, MAX_TIMESTAMP_OFFSET); at++) {
      const previous = bytes[at - 1];
      const byte = bytes[at]!;
      if (byte <= 32 || (isDigit(previous) && isDigit(byte)) || (isLetter(previous) && isLetter(byte))) continue;
      const stop = read(bytes, at, bytes.length);
      if (stop < 0) continue;
      const start = codec.decode(bytes, 0, at).length;
      const end = codec.decode(bytes, 0, stop).length;
      candidates.push({ start, end, layouts: [layout], kind: 'date and time', hasSeconds: true, isAmbiguous: false });
      at = stop - 1;
    }
    return candidates;
  };
}

/** A zone such as Europe/Berlin that follows every timestamp. */
function namedZone(occurrences: readonly TimestampOccurrence[]): string | undefined {
  const names = occurrences.map(({ after }) => ZONE_NAME.exec(after)?.[1]);
  if (names[0] === undefined || distinctCount(names) > 1) return undefined;
  try {
    return zoneNamed(names[0]).name;
  } catch {
    return undefined;
  }
}

/** `%s` reads numbers of many lengths, but a log keeps to one unit. */
function timestampSource({ layout, occurrences }: TimestampPosition): string {
  const lengths = occurrences.map(({ timestamp }) => /^\d*/.exec(timestamp)![0].length);
  const hasOneUnit = layout === '%s' && distinctCount(lengths) === 1 && lengths[0]! >= 10;
  return `${hasOneUnit ? String.raw`(?=[12]\d{${lengths[0]! - 1}}(?!\d))` : ''}(?<time>)`;
}

function formatFor(positions: readonly TimestampPosition[]): PatternFormat {
  const patterns = positions.map((position) => headerPattern(position.occurrences, timestampSource(position)));
  const layouts = longestFirst(positions.map(({ layout }) => layout));
  const zone = namedZone(positions[0]!.occurrences);
  const { level } = patterns[0]!;
  return {
    name: INFERRED,
    title: 'Inferred layout',
    syntax: 'pattern',
    pattern: [...new Set(patterns.map(({ source }) => source))],
    time: { format: layouts.length === 1 ? layouts[0]! : layouts, ...(zone && { zone }) },
    ...(level && { level }),
    ...(patterns[0]!.source.includes('(?<priority>') && { types: { priority: 'priority' } }),
    absent: '-',
    samples: [],
  };
}

/**
 * A second timestamp position, for the lines of another writer or a later version of the same one; null if it is not
 * that.
 */
function secondPosition(
  position: TimestampPosition,
  first: TimestampPosition,
  reads: readonly LineRead[],
): TimestampPosition | null {
  const occurrences = position.occurrences.filter(({ index }) => !hasTime(reads[index]!));
  const isShorterForm = first.layout.startsWith(position.layout.replace('%#z', ''));
  const minLines =
    isShorterForm && position.leads ? 1 : Math.max(3, (position.leads ? 0.03 : 0.3) * first.occurrences.length);
  const isAlike =
    parseLayout(position.layout).lacks === parseLayout(first.layout).lacks && /%[Hs]|%I/.test(position.layout);
  if (!isAlike || occurrences.length < minLines) return null;
  return shareOf(occurrences, (occurrence) => fitsAmong(occurrence, first.occurrences, HOUR)) > 0.9
    ? { ...position, occurrences }
    : null;
}

function warningsFor({ layout, alternative, occurrences }: TimestampPosition): Warning[] {
  const { timestamp, time } = occurrences[0]!;
  const warnings: Warning[] = [];
  if (alternative !== null) {
    const date = new Date(time / 1000).toISOString().slice(0, 10);
    const text =
      `Nothing in the log tells the year from the day, so ${timestamp} is read as ${date}. ` +
      'If that is wrong, give the time format';
    warnings.push({
      code: 'year-ambiguous',
      message: `${text} (--time-format '${alternative}').`,
      messageWithoutFlag: `${text} '${alternative}'.`,
      data: { timestamp, timeFormat: alternative },
    });
  }
  if (/ %a,? %Y/.test(layout)) {
    const texts = textsWithFlag(`The zone in ${timestamp} is not known. Give the log's zone`, '--tz');
    warnings.push({ code: 'zone-unknown', ...texts, data: { timestamp } });
  }
  return warnings;
}

/** Null when no position in the sampled lines reliably holds the entries' times. `layout` is the user's, if given. */
export function inferFormat(
  lines: readonly SampleLine[],
  context: InferenceContext,
  layout?: string,
): Inference | null {
  const { codec } = context;
  const findCandidates =
    layout === undefined
      ? ({ text }: SampleLine) => findTimestampCandidates(text, codec)
      : candidateFinderFor(layout, codec);
  const [first, ...others] = findTimestampPositions(lines, findCandidates, context, layout !== undefined);
  if (!first) return null;

  const positions = [first];
  let format = formatFor(positions);
  let reads = readSample(format, lines, codec);
  for (const other of others) {
    const second = positions.length < MAX_PATTERNS ? secondPosition(other, first, reads) : null;
    if (!second) continue;
    positions.push(second);
    format = formatFor(positions);
    reads = readSample(format, lines, codec);
  }
  // Verify that the generated pattern reads the same times that it was generated from.
  if (shareOf(first.occurrences, ({ index, time }) => reads[index]!.time === time) < 0.9) return null;
  return { format, position: first, reads, warnings: warningsFor(first) };
}
