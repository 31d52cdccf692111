// Drives native/decode/inflate.h. It is about twice as fast as Node's zlib, and can start at any deflate block.
import type { Addon } from '../bytes/addon.ts';
import type { CheckpointQueue } from './checkpoint-queue.ts';
import { corrupt } from './damage.ts';
import { INFLATED_CHUNK_BYTES, type StepDecoder } from './zlib-decoder.ts';

export const WINDOW_BYTES = 32 * 1024;
/** `INFLATE_SLACK_BYTES`. */
export const SLACK_BYTES = 320;

/** `InflateStatus`. */
export const NEEDS_INPUT = 0;
export const OUTPUT_FULL = 1;
export const BLOCK_END = 2;
export const STREAM_END = 3;
/** The statuses after those, in zlib's words. */
const ERRORS = [
  'invalid block type',
  'invalid stored block lengths',
  'too many length or distance symbols',
  'invalid code lengths set',
  'invalid bit length repeat',
  'invalid code -- missing end-of-block',
  'invalid literal/lengths set',
  'invalid distances set',
  'invalid literal/length code',
  'invalid distance code',
  'invalid distance too far back',
];

/** One decoder's state, and its position in the input and the output. */
export class Inflater {
  bit = 0;
  written = 0;

  readonly #native: Addon;
  readonly #state: Uint32Array;
  readonly #positions = new Uint32Array(2);

  constructor(native: Addon) {
    this.#native = native;
    this.#state = new Uint32Array(native.inflaterBytes() / 4);
  }

  /** Decodes up to the block's end, or a little beyond `limit`. Matches may reach back to `historyStart`. */
  run(input: Uint8Array, output: Uint8Array, historyStart: number, limit: number): number {
    const positions = this.#positions;
    positions[0] = this.bit;
    positions[1] = this.written;
    const status = this.#native.inflateBlock(this.#state, input, output, historyStart, limit, positions);
    this.bit = positions[0];
    this.written = positions[1];
    return status;
  }
}

/** Decodes a file's deflate streams one after another, and offers a checkpoint at each block. */
export class NativeInflate implements StepDecoder {
  bytesUsed = 0;

  readonly #inflater: Inflater;
  readonly #checkpoints: CheckpointQueue;
  /** A reader must not change what is yielded of it, since later matches copy from there. */
  #output: Buffer = Buffer.alloc(0);
  /** Where the stream's text starts in `#output`; negative if it started in an earlier one. */
  #textStart = 0;
  /** The start of a symbol or a block header that the last step cut through. */
  #carried: Buffer = Buffer.alloc(0);
  #streamOffset = 0;
  #hasEnded = false;

  constructor(native: Addon, checkpoints: CheckpointQueue) {
    this.#inflater = new Inflater(native);
    this.#checkpoints = checkpoints;
  }

  /** Begins a stream at this offset in the file. Any stream before it must have ended. */
  start(offset: number): this {
    this.#streamOffset = offset;
    this.#textStart = this.#inflater.written;
    this.#carried = Buffer.alloc(0);
    this.#inflater.bit = this.bytesUsed = 0;
    this.#hasEnded = false;
    this.#checkpoints.offer(8 * offset);
    return this;
  }

  *push(step: Buffer): Generator<Buffer, void> {
    if (this.#hasEnded) return;
    const inflater = this.#inflater;
    const input = this.#carried.length > 0 ? Buffer.concat([this.#carried, step]) : step;
    const inputStart = this.bytesUsed - this.#carried.length;
    const pieces: Buffer[] = [];
    let length = 0;
    let status: number;
    do {
      if (inflater.written >= this.#output.length - SLACK_BYTES) this.#renewOutput(length);
      const [output, from] = [this.#output, inflater.written];
      const historyStart = Math.max(0, this.#textStart);
      do {
        status = inflater.run(input, output, historyStart, output.length - SLACK_BYTES);
        if (status !== BLOCK_END) break;
        const window = output.subarray(Math.max(historyStart, inflater.written - WINDOW_BYTES), inflater.written);
        const bit = 8 * (this.#streamOffset + inputStart) + inflater.bit;
        this.#checkpoints.offer(bit, { ahead: length + inflater.written - from, window });
      } while (status === BLOCK_END);
      if (inflater.written > from) pieces.push(output.subarray(from, inflater.written));
      length += inflater.written - from;
    } while (status === OUTPUT_FULL);

    if (status > STREAM_END) {
      // Node's zlib drops the chunk in which it meets an error. So does this, so that both salvage the same text.
      const kept = length - ((inflater.written - this.#textStart) % INFLATED_CHUNK_BYTES);
      if (kept > 0) yield Buffer.concat(pieces, kept);
      throw corrupt(ERRORS[status - STREAM_END - 1]!);
    }
    this.#hasEnded = status === STREAM_END;
    this.bytesUsed = inputStart + (this.#hasEnded ? Math.ceil(inflater.bit / 8) : input.length);
    this.#carried = input.subarray(inflater.bit >> 3);
    inflater.bit &= 7;
    yield* pieces;
  }

  end(): boolean {
    return this.#hasEnded;
  }

  close(): void {}

  /** `ahead` is the text of this step so far. */
  #renewOutput(ahead: number): void {
    const { written } = this.#inflater;
    const output = this.#checkpoints.buffers.renew(this.#checkpoints.decodedBytes + ahead);
    const kept = this.#output.copy(output, 0, Math.max(0, written - WINDOW_BYTES), written);
    this.#textStart -= written - kept;
    this.#inflater.written = kept;
    this.#output = output;
  }
}
