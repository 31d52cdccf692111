import { HEAD_BYTES, TAIL_BYTES } from '../bytes/content-check.ts';
import type { Extent } from '../bytes/extent.ts';
import { thresholds } from '../bytes/thresholds.ts';
import type { Checkpoint, CheckpointQueue } from '../compression/checkpoint-queue.ts';
import type { TextStore } from '../spool/text-store.ts';
import { cancelledError } from '../../../../shared/errors.ts';
import type { CheckpointedFile } from './checkpointed-file.ts';
import { END_BIT } from './span-table.ts';

/** A longer span takes a noticeable time to decode again. */
const MAX_QUICK_SPAN_BYTES = 12 * 1024 * 1024;

/**
 * Takes the text of the first pass and keeps only its checkpoints. A span waits in memory until the next checkpoint
 * shows that it can be decoded again. One that cannot be is spooled: it is too long, converted, or damaged.
 */
export class SpanWriter implements TextStore {
  readonly file: CheckpointedFile;

  readonly #checkpoints: CheckpointQueue;
  /** Where the open span starts. Null once no more of the text can be decoded again. */
  #start: Checkpoint | null = null;
  #waiting: Uint8Array[] = [];
  #waitingBytes = 0;
  #hasEnded = false;

  constructor(file: CheckpointedFile, checkpoints: CheckpointQueue) {
    this.file = file;
    this.#checkpoints = checkpoints;
  }

  get size(): number {
    return this.file.text.size + this.#waitingBytes;
  }

  get extent(): Extent {
    return this.file.snapshot();
  }

  get isClosed(): boolean {
    return this.file.isClosed;
  }

  append(bytes: Uint8Array, isVerbatim: boolean): void {
    if (this.isClosed) throw cancelledError();
    const checkpoints = this.#checkpoints;
    if (!isVerbatim) {
      checkpoints.isStopped = true;
      while (checkpoints.next) checkpoints.shift();
    }
    for (let rest = bytes; rest.length > 0;) {
      for (let { next } = checkpoints; next?.offset === this.size; { next } = checkpoints) {
        this.#closeSpan(next.bit);
        this.#start = next;
        checkpoints.shift();
      }
      const length = Math.min(rest.length, (checkpoints.next?.offset ?? Infinity) - this.size);
      this.#take(rest.subarray(0, length));
      rest = rest.subarray(length);
    }
    if (isVerbatim) checkpoints.buffers.releasedBytes = this.file.text.size;
  }

  end(isWhole: boolean): void {
    if (this.#hasEnded || this.isClosed) return;
    this.#hasEnded = true;
    const isDecodable = isWhole && !this.#checkpoints.isStopped;
    this.#closeSpan(isDecodable ? 8 * this.file.compressedBytes.size : Infinity);
  }

  close(): void {
    this.file.close();
  }

  #take(bytes: Uint8Array): void {
    const { file } = this;
    this.#waiting.push(bytes);
    this.#waitingBytes += bytes.length;
    const isSpooled =
      file.isWritingSpan ||
      file.table.count < file.spooledSpans ||
      this.#waitingBytes > thresholds.maxSpanBytes ||
      (this.#checkpoints.isStopped && !this.#checkpoints.next);
    if (isSpooled) this.#spoolWaiting();
  }

  #closeSpan(endBit: number): void {
    const { file } = this;
    const start = this.#start;
    if (!file.isWritingSpan && this.#waitingBytes === 0) return;
    const isDecodable =
      start && Math.max(this.size - start.offset, (endBit - start.bit) / 8) <= thresholds.maxSpanBytes;
    if (isDecodable && !file.isWritingSpan) {
      const chunks = this.#takeWaiting();
      this.#addRow(false);
      this.#extendText(chunks);
      // A window reads the end of a source each time it grows.
      if (this.size - start.offset > MAX_QUICK_SPAN_BYTES) file.textBytes().keepDecoded(file.table.count - 1, chunks);
    } else this.#spoolWaiting();
    if (isDecodable) file.table.set(file.table.count - 1, END_BIT, endBit);
    file.isWritingSpan = false;
  }

  #takeWaiting(): Uint8Array[] {
    this.#waitingBytes = 0;
    return this.#waiting.splice(0);
  }

  #spoolWaiting(): void {
    const chunks = this.#takeWaiting();
    if (!this.file.isWritingSpan) this.#addRow(true);
    this.file.isWritingSpan = true;
    for (const chunk of chunks) {
      this.file.spool(chunk);
      this.#extendText([chunk]);
    }
  }

  #addRow(isSpooled: boolean): void {
    const { file } = this;
    const { bit = 0, parameter = 0, window = Buffer.alloc(0) } = this.#start ?? {};
    const windowAt = file.spool(window);
    const spooledAt = isSpooled ? windowAt + window.length : -1;
    file.table.push([file.text.size, bit, -1, parameter, windowAt, window.length, spooledAt, 0]);
  }

  /** The fingerprint is kept up here, since reading the end again would decode a whole span. */
  #extendText(chunks: Uint8Array[]): void {
    let { size, head, tail } = this.file.text;
    for (const chunk of chunks) {
      size += chunk.length;
      if (head.length < HEAD_BYTES) head = Buffer.concat([head, chunk.subarray(0, HEAD_BYTES - head.length)]);
      tail = Buffer.concat([tail, chunk.subarray(-TAIL_BYTES)]).subarray(-TAIL_BYTES);
    }
    this.file.text = { start: 0, size, head, tail };
  }
}
