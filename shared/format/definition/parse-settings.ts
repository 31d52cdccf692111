import type { ClockSettings } from '../../time/clock.ts';
import { ISO_LAYOUT, parseLayout, type Layout } from '../../time/layout.ts';
import type { Format } from './format.ts';

/** Everything that decides how a source is parsed. Plain data: any thread that is given it reads the same entries. */
export interface ParseSettings {
  format: Format;
  encoding: string;
  clock: ClockSettings;
  /** Regular expressions whose named groups become fields. They change no entry's bounds, time or level. */
  extract?: string[];
}

export const layoutsOf = (format: Format): string[] => [format.time?.format ?? ISO_LAYOUT].flat();

/** Whether the format finds timestamps without the help of a wrapper. */
export const hasOwnTime = (format: Format): boolean =>
  (format.syntax === 'pattern'
    ? format.pattern.some((source) => source.includes('(?<time>'))
    : format.keys.time.length > 0) ||
  (format.alternates ?? []).some(hasOwnTime) ||
  (format.payload !== undefined && isTimed(format.payload.format));

/** What the timestamps in the format's first layout leave out. */
export const lacksOf = (format: Format): Layout['lacks'] =>
  hasOwnTime(format) ? parseLayout(layoutsOf(format)[0]!).lacks : null;

/** The formats that a line is offered to, in order: the format by itself, then its alternates. */
export const lineFormatsOf = ({ alternates = [], ...main }: Format): Format[] => [main, ...alternates];

/** The index counts the entries of this many formats of a source. */
export const MAX_FORMATS = 12;

/** The formats of a source, those of its services included, with the main one first and no title twice. */
export function formatsOf(format: Format): Format[] {
  const all = [format, ...(format.wrapper?.others ?? []).map((other) => other.format)].flatMap(lineFormatsOf);
  const isFirst = ({ title }: Format, index: number): boolean => all.findIndex((one) => one.title === title) === index;
  return all.filter(isFirst).slice(0, MAX_FORMATS);
}

/** The zone that the format fixes for all of a source's timestamps. */
export const fixedZoneOf = (format: Format): string | undefined => (format.alternates ? undefined : format.time?.zone);

/** The layouts of the timestamps in a format's prefix and payload. */
export function envelopeLayoutsOf({ wrapper, payload }: Format): string[] {
  const ofPrefix = wrapper?.timestamped && wrapper.prefix?.layout ? [wrapper.prefix.layout] : [];
  return payload ? [...ofPrefix, ...layoutsOf(payload.format), ...envelopeLayoutsOf(payload.format)] : ofPrefix;
}

export const isTimed = (format: Format): boolean =>
  hasOwnTime(format) ||
  format.wrapper?.timestamped === true ||
  (format.wrapper?.others ?? []).some((other) => hasOwnTime(other.format));

/** Whether the format is detected from a source's overall structure, rather than by trying it on single lines. */
export const isStructured = (format: Format): boolean =>
  format.wrapper !== undefined || (format.syntax !== 'pattern' && format.records !== undefined);

/**
 * Reads timestamps as they are written, with no zone or year applied. Used before a source's parse settings are known.
 */
export const WALL_CLOCK: ClockSettings = { zone: 'UTC', dateReferences: [], dstFallBacks: [] };
