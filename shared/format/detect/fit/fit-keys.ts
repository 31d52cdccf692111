import type { Codec } from '../../../text/codec.ts';
import { midnightOf } from '../../../time/calendar.ts';
import { parseLayout } from '../../../time/layout.ts';
import { Timestamp } from '../../../time/timestamp.ts';
import { compileTimestampReader } from '../../../time/timestamp-reader.ts';
import type { KeyedFormat } from '../../definition/format.ts';
import { likeliestKey, noteTimestamp, type KeyProgression } from './choose-time-key.ts';
import { inferLayouts } from '../infer/infer-layouts.ts';
import { layoutsOf } from '../../definition/parse-settings.ts';
import type { SampleLine } from '../../definition/sample-line.ts';
import { cursorFor } from '../../parse/syntax/keyed-syntax.ts';
import { TIME_LIKE_NAME } from './rank-time-keys.ts';

const EARLIEST_EPOCH = midnightOf(2001, 1, 1);
const LATEST_EPOCH = midnightOf(2100, 1, 1);

/** The layouts of the first key that is named like a time and holds one. */
function unusualLayouts(format: KeyedFormat, lines: readonly SampleLine[], codec: Codec): string[] {
  const cursor = cursorFor(format, codec);
  const values = new Map<string, string[]>(format.keys.time.map((name) => [name, []]));
  for (const { bytes } of lines) {
    if (!cursor.open(bytes, 0, bytes.length)) continue;
    while (cursor.next()) {
      const name = cursor.name();
      if (!values.has(name) && TIME_LIKE_NAME.test(name)) values.set(name, []);
      // Keep the raw text with its escapes, since that is what a timestamp reader sees.
      values.get(name)?.push(codec.decode(bytes, cursor.valueStart, cursor.valueEnd));
    }
  }
  const found = [...values.values()].flatMap((texts) => inferLayouts(texts, { codec }) ?? []);
  const whole = found.find(({ kind }) => kind === 'date and time' || kind === 'epoch');
  // A time of day would get a guessed date though the record gives one.
  const timeOfDay = found.every(({ kind }) => kind === 'time') ? found[0] : undefined;
  return (whole ?? timeOfDay)?.layouts ?? [];
}

/**
 * Fits a format's keys to a source. Those that the source uses move to the front, so that a line is read no further
 * than it must be. If no key of the format holds a timestamp, one that most lines have is taken; failing that the
 * source has no times.
 */
export function fitKeys(declared: KeyedFormat, lines: readonly SampleLine[], codec: Codec): KeyedFormat {
  const { format, isUnusual } = fitToLayouts(declared, lines, codec);
  const layouts = isUnusual ? unusualLayouts(declared, lines, codec) : [];
  if (layouts.length === 0) return format;
  const all = [...new Set([...layouts, ...layoutsOf(declared)])];
  return fitToLayouts({ ...declared, time: { ...declared.time, format: all } }, lines, codec).format;
}

/** `isUnusual`: the format's layouts find no time, or only part of one. */
function fitToLayouts(
  format: KeyedFormat,
  lines: readonly SampleLine[],
  codec: Codec,
): { format: KeyedFormat; isUnusual: boolean } {
  const cursor = cursorFor(format, codec);
  const timestamp = new Timestamp();
  const readTimestamp = compileTimestampReader(layoutsOf(format).map(parseLayout), timestamp, codec);
  const seen = new Set<string>();
  const timestampCounts = new Map<string, number>();
  const partialCounts = new Map<string, number>();
  const progressions = new Map<string, KeyProgression>();
  let records = 0;
  for (const { bytes } of lines) {
    if (!cursor.open(bytes, 0, bytes.length)) continue;
    records++;
    while (cursor.next()) {
      const name = cursor.name();
      seen.add(name);
      const end =
        cursor.valueEnd - cursor.valueStart < 8 ? -1 : readTimestamp(bytes, cursor.valueStart, cursor.valueEnd);
      if (end < 0) continue;
      const isLikely = timestamp.isEpoch
        ? TIME_LIKE_NAME.test(name) && timestamp.epoch > EARLIEST_EPOCH && timestamp.epoch < LATEST_EPOCH
        : timestamp.year !== 1;
      if (isLikely && !format.keys.time.includes(name)) noteTimestamp(progressions, name, timestamp);
      if (end < cursor.valueEnd || !isLikely) partialCounts.set(name, (partialCounts.get(name) ?? 0) + 1);
      if (isLikely || format.keys.time.includes(name)) timestampCounts.set(name, (timestampCounts.get(name) ?? 0) + 1);
    }
  }
  if (records === 0) return { format, isUnusual: false };

  const usedFirst = (names: string[], isUsed: (name: string) => boolean): string[] => [
    ...names.filter(isUsed),
    ...names.filter((name) => !isUsed(name)),
  ];
  const count = (name: string): number => timestampCounts.get(name) ?? 0;
  const commonest = [...format.keys.time, likeliestKey(progressions)].reduce(
    (best, name) => (count(name) > 2 * count(best) ? name : best),
    '',
  );
  const isOwn = format.keys.time.includes(commonest);
  const leading = isOwn || count(commonest) > records / 2 ? [commonest] : [];
  const hasTime = leading.length > 0 || format.keys.time.some(count);
  const time = hasTime ? [...new Set([...leading, ...usedFirst(format.keys.time, (name) => count(name) > 0)])] : [];
  const level = usedFirst(format.keys.level, (name) => seen.has(name));
  const [leader = ''] = time;
  const isMissed = !isOwn && format.keys.time.some((name) => seen.has(name));
  const isUnusual = isMissed || count(leader) - (partialCounts.get(leader) ?? 0) <= records / 2;
  return { format: { ...format, keys: { ...format.keys, time, level } }, isUnusual };
}
