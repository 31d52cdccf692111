// The spans that this thread has decoded last, of any file.
import { thresholds } from '../bytes/thresholds.ts';
import { SPAN_MARGIN_BYTES } from '../compression/span.ts';

/** A read that crosses a checkpoint needs both sides, however long they are. */
const MIN_CACHED_SPANS = 2;
/** Buffers are rounded up to this, so that one span's can serve the next. Fresh memory costs as much as decoding. */
const BUFFER_STEP_BYTES = 512 * 1024;

/** A span's text, decoded only as far as it has been read. */
export class DecodedSpan {
  readonly buffer: Uint8Array;

  readonly #steps: Generator<number, void>;
  readonly #onDropped: (wastedBytes: number) => void;
  #decodedBytes = 0;
  #readBytes = 0;

  constructor(
    length: number,
    decode: (buffer: Uint8Array) => Generator<number, void>,
    onDropped: (wastedBytes: number) => void,
  ) {
    this.buffer = takeBuffer(length + 2 * SPAN_MARGIN_BYTES);
    this.#steps = decode(this.buffer);
    this.#onDropped = onDropped;
  }

  /** Valid until another span is decoded. Null if the span does not decode that far. */
  read(from: number, until: number): Uint8Array | null {
    while (this.#decodedBytes < until) {
      const { done, value } = this.#steps.next();
      if (done) return null;
      this.#decodedBytes = value;
    }
    this.#readBytes += until - from;
    return this.buffer.subarray(SPAN_MARGIN_BYTES + from, SPAN_MARGIN_BYTES + until);
  }

  drop(): void {
    this.#steps.return();
    this.#onDropped(Math.max(0, this.#decodedBytes - this.#readBytes));
  }
}

/** The least recently used comes first. */
const spans = new Map<string, DecodedSpan>();

export function dropSpan(key: string): void {
  spans.get(key)?.drop();
  spans.delete(key);
}

/** Makes room for a new span, and gives it the buffer of an old one if that fits. */
function takeBuffer(bytes: number): Uint8Array {
  let total = [...spans.values()].reduce((sum, { buffer }) => sum + buffer.length, bytes);
  let reused: Uint8Array | undefined;
  for (const [key, { buffer }] of spans) {
    if (total <= thresholds.spanCacheBytes || spans.size < MIN_CACHED_SPANS) break;
    dropSpan(key);
    total -= buffer.length;
    if (buffer.length >= bytes && buffer.length <= 2 * bytes) reused = buffer;
  }
  const step = Math.min(BUFFER_STEP_BYTES, thresholds.minSpanBytes);
  return reused ?? new Uint8Array(Math.ceil(bytes / step) * step);
}

export function cachedSpan(key: string, open: () => DecodedSpan): DecodedSpan {
  const span = spans.get(key) ?? open();
  spans.delete(key);
  spans.set(key, span);
  return span;
}
