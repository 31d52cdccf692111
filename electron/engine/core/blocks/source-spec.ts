import type { ParseSettings } from '../../../../shared/format/definition/parse-settings.ts';
import type { ByteRange } from '../../io/bytes/byte-source.ts';
import type { Extent } from '../../io/bytes/extent.ts';

export interface Geometry {
  /** Block `n` is the bytes from `n * blockBytes`. It owns the lines and entries that start in it, wherever they end. */
  blockBytes: number;
  /** Of a longer entry only this much is parsed; all of it is still searched and saved. */
  entryBytes: number;
}

/** A block fits a core's own cache, so every loop over it after the read finds it there. */
export const GEOMETRY: Geometry = { blockBytes: 256 * 1024, entryBytes: 8 * 1024 * 1024 };

/** All that a thread needs to read a source as it was at one moment. Plain data, but for the byte source. */
export interface SourceSpec {
  extent: Extent;
  settings: ParseSettings;
  /** Equal for equal settings within this process, so that a thread compiles each only once. */
  settingsId: number;
  geometry: Geometry;
  name: string;
  /** What the field `source` is compared with: the name, the path, and the name of its rotation set. */
  names: string[];
  /** Where readers note unmatched lines. */
  unmatchedOffsets?: BigUint64Array;
  /** In a task whose filter has `among`: the ascending offsets of the entries that may match. */
  among?: Float64Array;
  /** In a task on a source whose host has searched it: the ascending ranges in which a matching entry may start. */
  candidates?: ByteRange[];
}
