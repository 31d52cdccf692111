// Infers a format for a log that no known format reads.
import type { Codec } from '../../text/codec.ts';
import { parseLayout } from '../../time/layout.ts';
import { HOUR } from '../../time/micros.ts';
import { Stamp } from '../../time/stamp.ts';
import { compileStampReader } from '../../time/stamp-reader.ts';
import { zoneNamed } from '../../time/zone.ts';
import type { PatternFormat } from '../format.ts';
import type { SampleLine } from '../sample-line.ts';
import type { Circumstances } from './choose-layout.ts';
import { findPlaces, fitsAmong, type Place, type Sighting } from './find-places.ts';
import { headerPattern } from './header-pattern.ts';
import { longestFirst } from './infer-layouts.ts';
import { hasTime, readSample, type LineRead } from './read-sample.ts';
import { REACH, spotStamps, type Spot } from './spot-stamps.ts';
import { distinctCount, shareOf } from './tally.ts';

const INFERRED = 'inferred';

export interface Inference {
  format: PatternFormat;
  /** Where most entries have their stamp. */
  place: Place;
  /** The result of parsing each sampled line with the format. */
  reads: LineRead[];
  warnings: string[];
}

const MOST_PATTERNS = 3;
const ZONE_NAME = /^ ?\[?((?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific|US)\/[\w/-]+)/;

/** Finds stamps in the user's layout, at the start of any word. */
function candidateFinderFor(layout: string, codec: Codec): (line: SampleLine) => Spot[] {
  const read = compileStampReader([parseLayout(layout)], new Stamp(), codec);
  const isDigit = (byte = 0): boolean => byte >= 48 && byte <= 57;
  const isLetter = (byte = 0): boolean => byte >= 128 || ((byte | 32) >= 97 && (byte | 32) <= 122);
  return ({ bytes }) => {
    const candidates: Spot[] = [];
    for (let at = 0; at < Math.min(bytes.length, REACH); at++) {
      const previous = bytes[at - 1];
      const byte = bytes[at]!;
      if (byte <= 32 || (isDigit(previous) && isDigit(byte)) || (isLetter(previous) && isLetter(byte))) continue;
      const stop = read(bytes, at, bytes.length);
      if (stop < 0) continue;
      const start = codec.decode(bytes, 0, at).length;
      const end = codec.decode(bytes, 0, stop).length;
      candidates.push({ start, end, layouts: [layout], kind: 'date and time', hasSeconds: true, isFaint: false });
      at = stop - 1;
    }
    return candidates;
  };
}

/** A zone such as Europe/Berlin that follows every stamp. */
function namedZone(sightings: readonly Sighting[]): string | undefined {
  const names = sightings.map(({ after }) => ZONE_NAME.exec(after)?.[1]);
  if (names[0] === undefined || distinctCount(names) > 1) return undefined;
  try {
    return zoneNamed(names[0]).name;
  } catch {
    return undefined;
  }
}

/** `%s` reads numbers of many lengths, but a log keeps to one unit. */
function stampSource({ layout, sightings }: Place): string {
  const lengths = sightings.map(({ stamp }) => /^\d*/.exec(stamp)![0].length);
  const hasOneUnit = layout === '%s' && distinctCount(lengths) === 1 && lengths[0]! >= 10;
  return `${hasOneUnit ? String.raw`(?=[12]\d{${lengths[0]! - 1}}(?!\d))` : ''}(?<time>)`;
}

function formatFor(positions: readonly Place[]): PatternFormat {
  const patterns = positions.map((place) => headerPattern(place.sightings, stampSource(place)));
  const layouts = longestFirst(positions.map(({ layout }) => layout));
  const zone = namedZone(positions[0]!.sightings);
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
function secondPosition(place: Place, first: Place, reads: readonly LineRead[]): Place | null {
  const sightings = place.sightings.filter(({ index }) => !hasTime(reads[index]!));
  const isShorterForm = first.layout.startsWith(place.layout.replace('%#z', ''));
  const minLines = isShorterForm && place.leads ? 1 : Math.max(3, (place.leads ? 0.03 : 0.3) * first.sightings.length);
  const isAlike = parseLayout(place.layout).lacks === parseLayout(first.layout).lacks && /%[Hs]|%I/.test(place.layout);
  if (!isAlike || sightings.length < minLines) return null;
  return shareOf(sightings, (occurrence) => fitsAmong(occurrence, first.sightings, HOUR)) > 0.9
    ? { ...place, sightings }
    : null;
}

function warningsFor({ layout, rival, sightings }: Place): string[] {
  const { stamp, time } = sightings[0]!;
  const warnings: string[] = [];
  if (rival !== null) {
    const date = new Date(time / 1000).toISOString().slice(0, 10);
    warnings.push(
      `Nothing in the log tells the year from the day, so ${stamp} is read as ${date}. ` +
        `If that is wrong, give the time format (--time-format '${rival}').`,
    );
  }
  if (/ %a,? %Y/.test(layout)) warnings.push(`The zone in ${stamp} is not known. Give the log's zone (--tz).`);
  return warnings;
}

/** Null when no position in the sampled lines reliably holds the entries' times. `layout` is the user's, if given. */
export function inferFormat(lines: readonly SampleLine[], context: Circumstances, layout?: string): Inference | null {
  const { codec } = context;
  const findCandidates =
    layout === undefined ? ({ text }: SampleLine) => spotStamps(text, codec) : candidateFinderFor(layout, codec);
  const [first, ...others] = findPlaces(lines, findCandidates, context, layout !== undefined);
  if (!first) return null;

  const positions = [first];
  let format = formatFor(positions);
  let reads = readSample(format, lines, codec);
  for (const other of others) {
    const second = positions.length < MOST_PATTERNS ? secondPosition(other, first, reads) : null;
    if (!second) continue;
    positions.push(second);
    format = formatFor(positions);
    reads = readSample(format, lines, codec);
  }
  // Verify that the generated pattern reads the same times that it was generated from.
  if (shareOf(first.sightings, ({ index, time }) => reads[index]!.time === time) < 0.9) return null;
  return { format, place: first, reads, warnings: warningsFor(first) };
}
