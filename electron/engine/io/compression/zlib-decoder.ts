import type { Transform } from 'node:stream';
import { createInflateRaw, type Zlib } from 'node:zlib';
import type { ByteReader, Chunks } from './byte-reader.ts';
import { corrupt } from './damage.ts';

/** Deflate expands a thousandfold at most, so this bounds what one step holds in memory. */
const STEP_BYTES = 32 * 1024;

export const INFLATED_CHUNK_BYTES = 128 * 1024;

export interface StepDecoder {
  readonly bytesUsed: number;
  push(bytes: Buffer): AsyncIterable<Buffer> | Iterable<Buffer>;
  /** Says whether the data had come to its proper end. */
  end(): Promise<boolean> | boolean;
  close(): void;
}

/** One of Node's decompressors, a step at a time. A pipe would throw away its buffered output on an error. */
export class ZlibDecoder implements StepDecoder {
  readonly #stream: Transform & Zlib;
  readonly #output: Buffer[] = [];
  #onError = (_error: Error): void => {};

  constructor(stream: Transform & Zlib) {
    this.#stream = stream;
    stream.on('data', (bytes: Buffer) => this.#output.push(bytes));
    stream.on('error', (error) => this.#onError(error));
  }

  get bytesUsed(): number {
    return this.#stream.bytesWritten;
  }

  async *push(bytes: Buffer): Chunks {
    const error = await new Promise<Error | null | undefined>((resolve) => {
      this.#onError = resolve;
      this.#stream.write(bytes, resolve);
    });
    while (this.#stream.read() !== null);
    yield* this.#output.splice(0);
    if (error) throw error;
  }

  end(): Promise<boolean> {
    return new Promise((resolve) => {
      this.#onError = () => resolve(false);
      this.#stream.once('close', () => resolve(true)).end();
    });
  }

  close(): void {
    this.#stream.destroy();
  }
}

/** Reads one deflate stream, and leaves the input just behind it. */
export async function* inflate(
  input: ByteReader,
  decoder: StepDecoder = new ZlibDecoder(createInflateRaw({ chunkSize: INFLATED_CHUNK_BYTES })),
): Chunks {
  try {
    for (;;) {
      const step = (await input.peek()).subarray(0, STEP_BYTES);
      if (step.length === 0) break;
      const usedBefore = decoder.bytesUsed;
      yield* decoder.push(step);
      input.skip(decoder.bytesUsed - usedBefore);
      if (decoder.bytesUsed - usedBefore < step.length) return;
    }
    if (decoder.bytesUsed === 0 || !(await decoder.end())) throw input.endOfInputError();
  } catch (error) {
    throw (error as { code?: string }).code === 'Z_DATA_ERROR' ? corrupt((error as Error).message) : error;
  } finally {
    decoder.close();
  }
}
