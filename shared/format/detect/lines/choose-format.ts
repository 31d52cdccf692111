import type { Codec } from '../../../text/codec.ts';
import type { Micros } from '../../../time/micros.ts';
import { ISO_LINES, PLAIN_TEXT } from '../../builtin/general.ts';
import { countRecognised, detectFormat, fitFormat } from './detect-format.ts';
import type { Format } from '../../definition/format.ts';
import { dayOrderWarning, resolveDayOrder, type DayOrder, type DayOrderChoice } from '../infer/day-order.ts';
import { withSeconds } from '../infer/infer-layouts.ts';
import { inferIfBetterThanKnown, inferIfBetterThanUserFormat } from './infer-if-better.ts';
import { isTimed, layoutsOf } from '../../definition/parse-settings.ts';
import type { SampleLine } from '../../definition/sample-line.ts';
import { withoutFalseZones } from '../fit/false-zones.ts';
import { fitLevelKey } from '../fit/fit-level-key.ts';
import { fitLevelMarkers } from '../fit/fit-level-markers.ts';
import type { Warning } from '../../../warning.ts';

/** The user's choices for a source's format, which replace detection. */
export interface FormatOverrides {
  format?: Format;
  timeFormat?: string;
  dayOrder?: DayOrder;
}

export interface FormatChoice {
  format: Format;
  /** Null when the timestamps have no day and month that could be swapped. */
  dayOrder: DayOrderChoice | null;
  warnings: Warning[];
}

const withLayout = <F extends Format>(format: F, layout: string): F => ({
  ...format,
  time: { ...format.time, format: layout },
});

/** The known format that fits best when its timestamps are read with the user's layout. */
function formatWithLayout(
  layout: string,
  sample: readonly SampleLine[],
  candidates: readonly Format[],
  codec: Codec,
): Format {
  const withUserLayout = candidates.map((format) => (format.time ? withLayout(format, layout) : format));
  const known = detectFormat(sample, withUserLayout, codec);
  // Fitting a format to its keys may have added layouts.
  return known.time ? withLayout(known, layout) : known;
}

function knownFormat(
  lines: readonly SampleLine[],
  known: readonly Format[],
  codec: Codec,
  { format, timeFormat }: FormatOverrides,
): Format {
  if (timeFormat === undefined) return format ? fitFormat(format, lines, codec) : detectFormat(lines, known, codec);
  if (!format) return formatWithLayout(timeFormat, lines, known, codec);
  return withLayout(fitFormat(withLayout(format, timeFormat), lines, codec), timeFormat);
}

function keepingSeconds(format: Format): Format {
  const layouts = withSeconds(layoutsOf(format));
  return layouts.length === layoutsOf(format).length
    ? format
    : { ...format, time: { ...format.time, format: layouts } };
}

const isUserFormat = (format: Format): boolean => format.file !== undefined;

/** Chooses a single-line format from a sample of the source's lines, the known formats and its modification time. */
export function chooseFormat(
  lines: readonly SampleLine[],
  known: readonly Format[],
  codec: Codec,
  overrides: FormatOverrides,
  modified?: Micros,
  found = knownFormat(lines, known, codec, overrides),
): FormatChoice {
  const choice = chooseByTimestamps(lines, found, codec, overrides, modified);
  const { format } = choice;
  if (isUserFormat(format)) return choice;
  if (format.syntax === 'pattern') return { ...choice, format: fitLevelMarkers(format, lines, codec) };
  const fit = fitLevelKey(format, lines, codec);
  return { ...choice, format: fit.format, warnings: [...choice.warnings, ...fit.warnings] };
}

function chooseByTimestamps(
  lines: readonly SampleLine[],
  found: Format,
  codec: Codec,
  overrides: FormatOverrides,
  modified?: Micros,
): FormatChoice {
  const { timeFormat, dayOrder: override } = overrides;
  const resolve = (format: Format, isFixed: boolean): Omit<FormatChoice, 'warnings'> =>
    resolveDayOrder(format, lines, codec, { override, isDeclared: isFixed || timeFormat !== undefined, modified });

  const resolved = resolve(found, isUserFormat(found) || found.evidence !== undefined);
  const inferIfBetter = isUserFormat(found) ? inferIfBetterThanUserFormat : inferIfBetterThanKnown;
  const inference = overrides.format
    ? null
    : inferIfBetter(resolved.format, lines, { codec, modified, dayOrder: override }, timeFormat);
  const choice = inference
    ? resolve(timeFormat === undefined ? keepingSeconds(inference.format) : inference.format, false)
    : {
        ...resolved,
        format: timeFormat === undefined ? withoutFalseZones(resolved.format, lines, codec) : resolved.format,
      };

  const warnings = [...(inference?.warnings ?? [])];
  if (choice.dayOrder?.settled === false) warnings.push(dayOrderWarning(choice.dayOrder));
  if (timeFormat === undefined && !overrides.format) return { ...choice, warnings };

  // Lines that are yet to be written may well fit the user's layout.
  const isPlain = timeFormat !== undefined && !overrides.format && choice.format === PLAIN_TEXT;
  const format = isPlain ? withLayout(ISO_LINES, timeFormat) : choice.format;
  const lacksTimes = timeFormat !== undefined && !isTimed(format);
  if (lines.length > 0 && (lacksTimes || countRecognised(format, lines, codec) === 0)) {
    const requested = timeFormat ?? `the format ${format.name}`;
    const message = `No sampled line fits ${requested}, so entries have no time. Check it against the log.`;
    if (timeFormat === undefined) warnings.push({ code: 'format-mismatch', message, data: { format: format.name } });
    else warnings.push({ code: 'time-format-mismatch', message, data: { timeFormat } });
  }
  return { ...choice, format, warnings };
}
