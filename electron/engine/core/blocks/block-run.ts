import { currentLongRead } from '../../io/bytes/extent.ts';
import { GEOMETRY, type SourceSpec } from './source-spec.ts';

/** Between runs a task may be cancelled, and a timeout start again. */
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
 * How many whole blocks from `from` on the current long read can hand to the addon, which counts matches in them for as
 * long as they are plain. native/matcher/block-run.h says what that saves.
 */
export function blockRunLength({ extent, geometry: { blockBytes } }: SourceSpec, from: number): number {
  const read = currentLongRead();
  if (!read?.countInBlocks || from % blockBytes !== 0 || from < extent.start + LEAD_BYTES) return 0;
  return Math.max(0, Math.min(MAX_BLOCKS_PER_RUN, Math.floor((read.until - from) / blockBytes)));
}
