import { PLAIN_TEXT } from '../../../../shared/format/builtin/general.ts';
import type { Format } from '../../../../shared/format/definition/format.ts';
import type { SampleLine } from '../../../../shared/format/definition/sample-line.ts';
import { wallTimeParser } from '../../../../shared/format/detect/sample/wall-time-parser.ts';
import { LINE_FEED, type Codec } from '../../../../shared/text/codec.ts';
import { readRange, type Extent } from '../../io/bytes/extent.ts';
import { emptySummary } from '../blocks/block-summary.ts';
import { parserFor } from '../blocks/parser-cache.ts';
import { GEOMETRY, type SourceSpec } from '../blocks/source-spec.ts';
import { summarise } from '../blocks/summarise.ts';
import { createUnmatchedOffsets, listUnmatchedOffsets } from '../blocks/unmatched-offsets.ts';
import type { Detection, ParseOptions } from './detect-settings.ts';
import type { Origin } from './origin.ts';
import { tryDetect } from './redetect-settings.ts';
import { sampleLines } from './sample-lines.ts';

/** After this many detections that a kind of line has caused in vain, ever fewer of its lines cause another. */
const EAGER_ATTEMPTS = 16;
const MAX_REMEMBERED_OFFSETS = 4096;
const MAX_LINE_BYTES = 32 * 1024;

const isPowerOfTwo = (number: number): boolean => (number & (number - 1)) === 0;

/** Where the line starts that the extent ends in; its size if it ends with a line break. */
export function startOfLastLine(extent: Extent): number {
  const from = Math.max(extent.start, extent.size - MAX_LINE_BYTES);
  return from + readRange(extent, from, extent.size).lastIndexOf(LINE_FEED) + 1;
}

function countRecognised(format: Format, lines: readonly SampleLine[], codec: Codec): number {
  const parser = wallTimeParser(format, codec);
  return lines.filter(({ bytes }) => {
    parser.startsEntry(bytes, 0, bytes.length, 0, false);
    return parser.recognised;
  }).length;
}

/** Finds the formats of a source that its sample missed, from the unmatched lines that its readers come across. */
export class FormatSearch {
  readonly offsets = createUnmatchedOffsets();

  readonly #examined = new Set<number>();
  /** By bucket. */
  readonly #attempts = new Map<number, number>();

  /** Reads the lines that start in `[from, until)`, on this thread. */
  scan(spec: SourceSpec, from: number, until = spec.extent.size): void {
    const { blockBytes } = GEOMETRY;
    const summary = emptySummary();
    for (let at = from; at < until; at += blockBytes)
      summarise(spec, parserFor(spec), at, Math.min(until, at + blockBytes), summary);
  }

  /** For when the source has been detected anew: lines that were no records before may be now. */
  reset(): void {
    this.#examined.clear();
    this.#attempts.clear();
  }

  /** Detects the source again with the lines at these offsets. Null unless that reads more lines. */
  redetect(
    origin: Origin,
    options: ParseOptions,
    spec: SourceSpec,
    current: Detection,
    noted: number[],
  ): Detection | null {
    if ((options.format ?? options.timeFormat) !== undefined) return null;
    const offsets = [...current.exampleOffsets, ...noted];
    const fresh = tryDetect(origin, options, offsets);
    if (!fresh) return null;
    const { codec } = parserFor(spec);
    const lines = sampleLines(spec.extent, codec, offsets);
    const gain =
      countRecognised(fresh.settings.format, lines, codec) - countRecognised(spec.settings.format, lines, codec);
    return gain > 0 && fresh.settings.format.name !== PLAIN_TEXT.name ? fresh : null;
  }

  /** The lines noted since the last call. */
  takeOffsets(extent: Extent): number[] {
    const lines = listUnmatchedOffsets(this.offsets, { clear: true }).filter(
      ({ offset }) => offset < extent.size && !this.#examined.has(offset),
    );
    if (lines.length === 0) return [];
    if (this.#examined.size > MAX_REMEMBERED_OFFSETS) this.#examined.clear();
    // The last line may be half written.
    const lastLine = startOfLastLine(extent);
    for (const { offset } of lines) if (offset < lastLine) this.#examined.add(offset);
    const due = [...new Set(lines.map(({ bucket }) => bucket))].filter((bucket) => {
      const attempts = (this.#attempts.get(bucket) ?? 0) + 1;
      this.#attempts.set(bucket, attempts);
      return attempts <= EAGER_ATTEMPTS || isPowerOfTwo(attempts);
    });
    return lines.filter(({ bucket }) => due.includes(bucket)).map(({ offset }) => offset);
  }
}
