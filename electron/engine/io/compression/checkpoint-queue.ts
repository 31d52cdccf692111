import { deflateSync } from 'node:zlib';
import { thresholds } from '../bytes/thresholds.ts';

/** A place in a compressed file from which its text can be decoded. */
export interface Checkpoint {
  /** In the text. */
  offset: number;
  /** In the file. */
  bit: number;
  /** What the stream's header says: xz's check type, or bzip2's block size. */
  parameter: number;
  /** For gzip, the text before it that matches may refer to, compressed. */
  window?: Buffer;
}

/** Windows take at most this share of the file's size, unless that would leave checkpoints too far apart. */
const MAX_WINDOW_SHARE = 1 / 64;
const MAX_WIDENING = 8;

/** Passes checkpoints from a decoder to the reader of its text, which is some chunks behind. */
export class CheckpointQueue {
  /** How much text the decoder has yielded. */
  decodedBytes = 0;
  /** Once set, no checkpoint is added, and the text from the last one on cannot be decoded again. */
  isStopped = false;

  readonly #waiting: Checkpoint[] = [];
  #last: Checkpoint | undefined;

  get next(): Checkpoint | undefined {
    return this.#waiting[0];
  }

  shift(): void {
    this.#waiting.shift();
  }

  /** Keeps the place if the last is far enough behind. `ahead` is the text before it that is yet to be yielded. */
  offer(
    bit: number,
    { parameter = 0, ahead = 0, window }: { parameter?: number; ahead?: number; window?: Buffer } = {},
  ) {
    if (this.#isDue(bit, this.decodedBytes + ahead)) this.add(bit, parameter, ahead, window);
  }

  add(bit: number, parameter: number, ahead = 0, window?: Buffer): void {
    if (this.isStopped) return;
    this.#last = { offset: this.decodedBytes + ahead, bit, parameter, window: window && deflateSync(window) };
    if (this.#waiting.at(-1)?.offset === this.#last.offset) this.#waiting.pop();
    this.#waiting.push(this.#last);
  }

  #isDue(bit: number, offset: number): boolean {
    const last = this.#last;
    if (!last) return true;
    const spans = (offset - last.offset) / thresholds.minSpanBytes;
    const isPaidFor = ((bit - last.bit) / 8) * MAX_WINDOW_SHARE >= (last.window?.length ?? 0);
    return spans >= (isPaidFor ? 1 : MAX_WIDENING);
  }
}
