// libzstd's streaming decoder as WebAssembly, for Node before 22.15. The zstddec package supplies the build. Its own
// wrapper ignores libzstd's errors and cannot wait for input, so the C functions are called directly, and the package's
// version is pinned.
import { ZSTDDecoder } from 'zstddec/stream';
import { corrupt } from './damage.ts';
import { copyChunks, type SpanDecoder } from './span.ts';
import { restoreSnapshot, type WasmMemory } from './wasm-snapshot.ts';

interface Libzstd {
  memory: WasmMemory;
  malloc(bytes: number): number;
  ZSTD_createDCtx(): number;
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

/** Node's types leave WebAssembly out. */
declare const WebAssembly: { Instance: new (module: object, imports: object) => { exports: Libzstd } };

/** Enough for a block of 128 KiB and its header. */
const BUFFER_BYTES = 129 * 1024;
/** ZSTD_inBuffer and ZSTD_outBuffer are three 32-bit words: address, size and position. */
const STRUCT_BYTES = 12;
const POSITION = 2;
/** ZSTD_MAXWINDOWSIZE_DEFAULT, which is enough for `--long=27`. */
const DEFAULT_MAX_WINDOW = 2 ** 27 + 1;
/** WebAssembly memory never shrinks, so a decoder that has grown beyond this is left to the garbage collector. */
const MAX_CACHED_BYTES = 64 * 1024 * 1024;

let compiled: Promise<object> | undefined;
let cached: WasmDecoder | undefined;

function compile(): Promise<object> {
  return new Promise((resolve, reject) => {
    const loader = Object.assign(new ZSTDDecoder(), { _init: ({ module }: { module: object }) => resolve(module) });
    // Given fetch, the package reads its own bytes with it, and loading that takes as long as starting Kerf.
    const descriptor = Object.getOwnPropertyDescriptor(globalThis, 'fetch');
    Reflect.deleteProperty(globalThis, 'fetch');
    try {
      loader.init().catch(reject);
    } finally {
      if (descriptor) Reflect.defineProperty(globalThis, 'fetch', descriptor);
    }
  });
}

/** `errno` is a ZSTD_ErrorCode, as in the errors of Node's own decoder. */
const errorOf = (errno: number): Error => Object.assign(new Error(`libzstd error ${errno}`), { errno });

/** Each has a memory of its own, so that several files can be decoded at once. */
export class WasmDecoder {
  readonly #zstd: Libzstd;
  readonly #context: number;
  readonly #input: number;
  readonly #output: number;
  #isBetweenFrames = true;

  static async open(): Promise<WasmDecoder> {
    return WasmDecoder.of(await (compiled ??= compile()));
  }

  static of(module: object): WasmDecoder {
    const decoder = cached ?? new WasmDecoder(module);
    cached = undefined;
    return decoder;
  }

  private constructor(module: object) {
    this.#zstd = new WebAssembly.Instance(module, { env: { emscripten_notify_memory_growth() {} } }).exports;
    this.#context = this.#zstd.ZSTD_createDCtx();
    this.#input = this.#zstd.malloc(STRUCT_BYTES + BUFFER_BYTES);
    this.#output = this.#zstd.malloc(STRUCT_BYTES + BUFFER_BYTES);
    // The build does not export ZSTD_DCtx_setParameter. In a new context only the window limit has this value.
    const context = new Uint32Array(this.#zstd.memory.buffer, this.#context, (this.#input - this.#context) / 4);
    context[context.indexOf(DEFAULT_MAX_WINDOW)] = 2 ** 31;
  }

  /** It holds all of the decoder's state, at the same addresses in each decoder. */
  get memory(): WasmMemory {
    return this.#zstd.memory;
  }

  /** Takes the next part of a frame, of at most `BUFFER_BYTES`. Each chunk is valid until the next is requested. */
  *push(part: Buffer): Generator<Buffer, void> {
    new Uint8Array(this.#zstd.memory.buffer).set(part, this.#input + STRUCT_BYTES);
    this.#struct(this.#input).set([this.#input + STRUCT_BYTES, part.length, 0]);
    for (let hasMore = true; hasMore;) {
      this.#struct(this.#output).set([this.#output + STRUCT_BYTES, BUFFER_BYTES, 0]);
      const result = this.#zstd.ZSTD_decompressStream(this.#context, this.#output, this.#input);
      this.#isBetweenFrames = result === 0;
      if (result < 0) throw errorOf(-result);
      const length = this.#struct(this.#output)[POSITION]!;
      if (length > 0) yield Buffer.from(this.#zstd.memory.buffer, this.#output + STRUCT_BYTES, length);
      // A full buffer may have left text behind, though all of the input was taken.
      hasMore = this.#struct(this.#input)[POSITION]! < part.length || (length === BUFFER_BYTES && result !== 0);
    }
  }

  close(): void {
    if (this.#isBetweenFrames && this.#zstd.memory.buffer.byteLength <= MAX_CACHED_BYTES) cache(this);
  }

  /** A view is detached once the memory has grown, so none is kept. */
  #struct(address: number): Uint32Array {
    return new Uint32Array(this.#zstd.memory.buffer, address, STRUCT_BYTES / 4);
  }
}

/** Each chunk is a view of the decoder's memory. The decoder is closed in the end. */
function* decodeWhole(decoder: WasmDecoder, frames: Buffer): Generator<Buffer, void> {
  try {
    for (let at = 0; at < frames.length; at += BUFFER_BYTES)
      yield* decoder.push(frames.subarray(at, at + BUFFER_BYTES));
  } finally {
    decoder.close();
  }
}

/** For small frames that are whole in memory. A truncated one gives less text, and no error. */
export async function loadBufferDecoder(): Promise<(frame: Buffer) => Generator<Buffer, void>> {
  const module = await (compiled ??= compile());
  return function* (frame) {
    for (const chunk of decodeWhole(WasmDecoder.of(module), frame)) yield Buffer.from(chunk);
  };
}

export async function loadSpanDecoder(): Promise<SpanDecoder> {
  const module = await (compiled ??= compile());
  return function* (span, buffer) {
    const decoder = WasmDecoder.of(module);
    if (span.window) restoreSnapshot(decoder.memory, span.window);
    try {
      yield* copyChunks(decodeWhole(decoder, span.compressed), span, buffer);
    } catch (error) {
      throw 'errno' in (error as Error) ? corrupt('its zstd data does not decode') : error;
    }
  };
}

/** A file may hold thousands of small frames, and a new decoder costs more than one of them. */
function cache(decoder: WasmDecoder): void {
  cached = decoder;
}
