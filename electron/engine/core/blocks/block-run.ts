import type { BlockRun } from '../../io/bytes/addon.ts';
import { currentLongRead } from '../../io/bytes/extent.ts';
import { GEOMETRY, type SourceSpec } from './source-spec.ts';

/** Between runs a task may be cancelled, and a time limit begin anew. */
const MAX_BLOCKS_PER_RUN = 16;
/** The addon reads this much before a block, and takes no byte-order mark for part of a line. */
const LEAD_BYTES = 64;
/** A block of shorter lines is left to JavaScript. */
export const MAX_PLAIN_LINES = 16 * 1024;

/** Where the addon puts each block of a run, so that a callback can read it. A thread works on one run at a time. */
export const plainBlock = {
  bytes: new Uint8Array(GEOMETRY.blockBytes + 8192),
  breaks: new Int32Array(MAX_PLAIN_LINES),
};

/**
 * The whole blocks of this long read from `from` on, for the addon to count in as far as they are plain. Null if
 * there are none. native/matcher/block-run.h says what that saves.
 */
export function blockRunFrom({ extent, geometry: { blockBytes } }: SourceSpec, from: number): BlockRun | null {
  const read = currentLongRead();
  if (read === null || from % blockBytes !== 0 || from < extent.start + LEAD_BYTES) return null;
  const blocks = Math.min(MAX_BLOCKS_PER_RUN, Math.floor((Math.min(read.until, read.horizon) - from) / blockBytes));
  if (blocks < 1) return null;
  return [read.fd, read.until, from, blocks * blockBytes, blockBytes, plainBlock.bytes, plainBlock.breaks];
}
