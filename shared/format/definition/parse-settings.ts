import type { ClockSettings } from '../../time/clock.ts';
import { ISO_LAYOUT } from '../../time/layout.ts';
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
  format.syntax === 'pattern'
    ? format.pattern.some((source) => source.includes('(?<time>'))
    : format.keys.time.length > 0;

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
