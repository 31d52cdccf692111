import { deflateSync } from 'node:zlib';
import { thresholds } from '../bytes/thresholds.ts';
import { TextBuffers } from './text-buffers.ts';
import { takeSnapshot } from './wasm-snapshot.ts';

/** A place in a compressed file from which its text can be decoded. */
export interface Checkpoint {
  /** In the text. */
  offset: number;
  /** In the file. */
  bit: number;
  /** What the stream's header says: xz's check type, or bzip2's block size. With a snapshot, its context's address. */
  parameter: number;
  /** Compressed: for gzip, the text that matches may refer to; inside a frame or block, a snapshot of the decoder. */
  window?: Buffer;
}

/** Windows take at most this share of the file's size, unless that would leave checkpoints too far apart. */
const MAX_WINDOW_SHARE = 1 / 64;
const MAX_WIDENING = 8;
/** Snapshots are megabytes each, so they are nearly as far apart as checkpoints can be. */
const SNAPSHOT_SPAN_SHARE = 0.9;

/** Passes checkpoints from a decoder to the reader of its text, which is some chunks behind. */
export class CheckpointQueue {
  /** How much text the decoder has yielded. */
  decodedBytes = 0;
  /** Once set, no checkpoint is added, and the text from the last one on cannot be decoded again. */
  isStopped = false;

  readonly takesSnapshots: boolean;
  readonly buffers = new TextBuffers();

  readonly #waiting: Checkpoint[] = [];
  #last: Checkpoint | undefined;

  constructor(takesSnapshots = false) {
    this.takesSnapshots = takesSnapshots;
  }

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
  ): void {
    if (this.#isDue(bit, this.decodedBytes + ahead)) this.add(bit, parameter, ahead, window);
  }

  /**
   * For a place inside a frame or block, where only a copy of a WebAssembly decoder's whole memory can resume. The first
   * comes early, since the text before it is spooled.
   */
  offerSnapshot(bit: number, memory: ArrayBuffer, context = 0): void {
    const last = this.#last?.offset ?? 0;
    const distance = last === 0 ? thresholds.minSpanBytes : SNAPSHOT_SPAN_SHARE * thresholds.maxSpanBytes;
    const isDue = this.takesSnapshots && this.decodedBytes - last >= distance;
    if (isDue && memory.byteLength <= thresholds.maxSnapshotBytes) this.add(bit, context, 0, takeSnapshot(memory));
  }

  /** Copies the decoder's next chunk out of its memory. */
  readonly copy = (chunk: Uint8Array): Buffer => this.buffers.copy(chunk, this.decodedBytes);

  add(bit: number, parameter: number, ahead = 0, window?: Uint8Array): void {
    if (this.isStopped) return;
    this.#last = {
      offset: this.decodedBytes + ahead,
      bit,
      parameter,
      window: window && deflateSync(window, { level: 2 }),
    };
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
