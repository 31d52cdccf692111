import { ROWS_FORMAT } from '../../../../shared/format/parse/records/database-rows.ts';
import type { FormatChoice, FormatOverrides } from '../../../../shared/format/detect/lines/choose-format.ts';
import {
  fixedZoneOf,
  formatsOf,
  WALL_CLOCK,
  type ParseSettings,
} from '../../../../shared/format/definition/parse-settings.ts';
import { chooseStructure } from '../../../../shared/format/detect/choose-structure.ts';
import type { Format } from '../../../../shared/format/definition/format.ts';
import type { SampleLine } from '../../../../shared/format/definition/sample-line.ts';
import { wallTimeParser } from '../../../../shared/format/detect/sample/wall-time-parser.ts';
import type { Codec } from '../../../../shared/text/codec.ts';
import { describeBytes } from '../../../../shared/text/describe-bytes.ts';
import { MILLISECOND, type Micros } from '../../../../shared/time/micros.ts';
import { textsWithFlag, type Warning } from '../../../../shared/warning.ts';
import { codecNamed, isReadInPlace, UTF8 } from '../../io/bytes/codecs.ts';
import { idOfSettings, parserFor } from '../blocks/parser-cache.ts';
import { formatNamed, formatWarnings, knownFormats } from '../formats/known-formats.ts';
import { isMisreadingExplained, unrecognisedWarnings } from './misread-warnings.ts';
import { visibleExtent, type Origin } from './origin.ts';
import { refuseBinary } from '../../io/encoding/refuse-binary.ts';
import { sampleLines } from './sample-lines.ts';
import { resolveClock, type ClockGuesses } from './resolve-clock.ts';
import { resolveMixedClock } from './resolve-mixed-clock.ts';

/** The user's overrides of what is detected for a source. */
export interface ParseOptions extends Omit<FormatOverrides, 'format'> {
  format?: string;
  encoding?: string;
  zone?: string;
  year?: number;
  shift?: Micros;
  extract?: string[];
  salvage?: boolean;
  /** The source is a spool of a database's rows. */
  holdsRows?: boolean;
}

export interface Detection extends Omit<FormatChoice, 'format'> {
  settings: ParseSettings;
  guesses: ClockGuesses;
  /** Some lines of each format but the main one. A later detection includes them, and so does not lose a rare format. */
  exampleOffsets: number[];
}

export const isSameFormat = (a: ParseSettings, b: ParseSettings): boolean =>
  JSON.stringify(a.format) === JSON.stringify(b.format);

function salvageWarnings({ file, reliableBytes }: Origin, { salvage }: ParseOptions): Warning[] {
  if (reliableBytes === undefined) return [];
  const bytes = file.extent.size - reliableBytes;
  const outcome = salvage ? 'It is salvaged, not verified' : 'It is left out unless you salvage it';
  const text = `The last ${describeBytes(bytes)} of text may be garbled or cut off. ${outcome}`;
  return [
    { code: 'text-unverified', ...textsWithFlag(text, '--salvage'), data: { bytes, salvaged: salvage === true } },
  ];
}

const EXAMPLES_PER_FORMAT = 8;

function exampleOffsetsOf(format: Format, lines: readonly SampleLine[], codec: Codec): number[] {
  if (formatsOf(format).length === 1) return [];
  const parser = wallTimeParser(format, codec);
  const counts = parser.formats.map(() => 0);
  const examples = lines.filter(({ bytes }) => {
    parser.startsEntry(bytes, 0, bytes.length, 0, false);
    return parser.recognised && parser.formatIndex > 0 && counts[parser.formatIndex]!++ < EXAMPLES_PER_FORMAT;
  });
  return examples.map(({ offset }) => offset);
}

/** Kerf itself writes the rows of a database, so nothing about them is a guess. */
const detectionOfRows = ({ extract }: ParseOptions): Detection => ({
  settings: { format: ROWS_FORMAT, encoding: UTF8.name, clock: WALL_CLOCK, extract },
  guesses: { zone: false, year: null, date: false },
  dayOrder: null,
  warnings: [],
  exampleOffsets: [],
});

/** Detects a source's parse settings from a bounded sample of it, which includes the lines at `offsets`. */
export function detectSettings(origin: Origin, options: ParseOptions, offsets: readonly number[] = []): Detection {
  if (options.holdsRows) return detectionOfRows(options);
  const { encoding } = origin;
  const extent = visibleExtent(origin, options.salvage);
  if (options.format === undefined) refuseBinary(visibleExtent(origin));
  const codec = isReadInPlace(encoding.name) ? codecNamed(encoding.name) : UTF8;
  const overrides = { ...options, format: options.format === undefined ? undefined : formatNamed(options.format) };
  const modified = Math.round(origin.modified) * MILLISECOND;
  const lines = sampleLines(extent, codec, offsets);
  const { format, ...choice } = chooseStructure(lines, knownFormats(), codec, overrides, modified);
  const hints = { zone: fixedZoneOf(format) ?? options.zone ?? null, year: options.year ?? null, modified };
  const { clock, guesses } = format.alternates
    ? resolveMixedClock(extent, format, codec, hints, lines)
    : resolveClock(extent, format, codec, hints);
  if (encoding.isGuess) {
    const text = `The text is not UTF-8. ${encoding.name} is a guess; if letters look wrong, name another`;
    choice.warnings.push({
      code: 'encoding-guessed',
      ...textsWithFlag(text, '--encoding'),
      data: { encoding: encoding.name },
    });
  }
  choice.warnings.push(...formatWarnings(options.format), ...salvageWarnings(origin, options));
  if (guesses.date) {
    const message = "The timestamps have no date. It is taken from the file's modification time.";
    choice.warnings.push({ code: 'date-missing', message, data: {} });
  }
  const settings = {
    format,
    encoding: codec.name,
    clock: { ...clock, shift: options.shift },
    extract: options.extract,
  };
  // Whoever names a format knows what it leaves unread.
  if (options.format === undefined && !isMisreadingExplained(choice.warnings))
    choice.warnings.push(...unrecognisedWarnings(extent, parserFor({ settings, settingsId: idOfSettings(settings) })));
  return { ...choice, settings, guesses, exampleOffsets: exampleOffsetsOf(format, lines, codec) };
}
