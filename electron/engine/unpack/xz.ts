// The package's stream lets only one file be unpacked at a time, which an .xz inside a .tar.xz would wait on for ever.
// So its WebAssembly build of XZ Embedded is driven directly, which is why its version is pinned.
import xzPackage from 'xz-decompress';
import type { ByteReader, Chunks } from './byte-reader.ts';
import { Damage, damaged } from './damage.ts';

interface Decoder {
  memory: { buffer: ArrayBuffer };
  create_context(): number;
  supply_input(context: number, length: number): void;
  get_next_output(context: number): number;
  destroy_context(context: number): void;
}

interface Loader {
  _getModuleInstance(): Promise<void>;
  _moduleInstance: { exports: Decoder };
}

/** The 32-bit words of a context. */
const BUFFER_SIZE = 0;
const INPUT = 1;
const INPUT_USED = 2;
const OUTPUT = 4;
const OUTPUT_LENGTH = 5;
const OK = 0;
const STREAM_END = 1;
const DICTIONARY_TOO_LARGE = 4;
const UNSUPPORTED_OPTIONS = 6;

async function loadDecoder(): Promise<Decoder> {
  const { _getModuleInstance: load } = xzPackage.XzReadableStream as unknown as Loader;
  await load();
  const { _moduleInstance: instance } = xzPackage.XzReadableStream as unknown as Loader;
  return instance.exports;
}

/** Reads all of the streams in a row; the decoder takes an empty step for the end of the input. */
export async function* readStream(input: ByteReader): Chunks {
  const decoder = await loadDecoder();
  const context = decoder.create_context();
  // A view is void once the memory has grown.
  const words = (): Uint32Array => new Uint32Array(decoder.memory.buffer, context, 8);
  try {
    for (let status = OK; status !== STREAM_END;) {
      const step = (await input.peek()).subarray(0, words()[BUFFER_SIZE]);
      new Uint8Array(decoder.memory.buffer).set(step, words()[INPUT]);
      decoder.supply_input(context, step.length);
      words()[OUTPUT_LENGTH] = 0;
      status = decoder.get_next_output(context);
      input.skip(words()[INPUT_USED]!);
      const output = Buffer.from(new Uint8Array(decoder.memory.buffer, words()[OUTPUT], words()[OUTPUT_LENGTH]));
      yield output;
      if (status === STREAM_END) return;
      if (step.length === 0 && output.length === 0) throw input.shortage();
      if (status === UNSUPPORTED_OPTIONS)
        throw new Damage('uses an xz filter or check that Kerf cannot read. Unpack it with xz first.');
      if (status === DICTIONARY_TOO_LARGE)
        throw new Damage('has an xz dictionary of more than 64 MiB, which Kerf cannot read. Unpack it with xz first.');
      if (status !== OK) throw damaged('its xz data does not decode');
    }
  } finally {
    decoder.destroy_context(context);
  }
}
