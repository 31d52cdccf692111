import type { Checkpoint } from './checkpoint-queue.ts';

/** The part of a compressed file from one checkpoint to the next. It has been decoded before, without an error. */
export interface Span extends Pick<Checkpoint, 'parameter' | 'window'> {
  compressed: Buffer;
  /** Where it starts in the first byte. */
  firstBit: number;
  length: number;
}

/** A span's buffer has this much room before its text, for gzip's window, and after it. */
export const SPAN_MARGIN_BYTES = 32 * 1024;

/** Decodes into `buffer` a step at a time, and yields how much of the text is there. It is stopped at the span's end. */
export type SpanDecoder = (span: Span, buffer: Uint8Array) => Generator<number, void>;

/** For a decoder that gives its text in chunks. */
export function* copyChunks(
  chunks: Iterable<Uint8Array>,
  { length }: Pick<Span, 'length'>,
  buffer: Uint8Array,
): Generator<number, void> {
  let filled = 0;
  for (const chunk of chunks) {
    const own = chunk.subarray(0, length - filled);
    buffer.set(own, SPAN_MARGIN_BYTES + filled);
    yield (filled += own.length);
  }
}
