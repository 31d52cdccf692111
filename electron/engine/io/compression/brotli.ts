// Brotli has neither a signature nor a checksum. Only its decoder's errors, and where it stops, show damage.
import { brotliDecompressSync, constants, createBrotliDecompress, type BrotliDecompress } from 'node:zlib';
import { isBinary } from '../encoding/refuse-binary.ts';
import { endsWithNuls, type ByteReader, type Chunks } from './byte-reader.ts';
import { corrupt, Damage } from './damage.ts';

const OPTIONS = { chunkSize: 256 * 1024, params: { [constants.BROTLI_DECODER_PARAM_LARGE_WINDOW]: 1 } };
const MAX_TRIAL_BYTES = 1024 * 1024;
const CONTROL_BYTE = /[\0-\x06\x0e-\x1a\x1c-\x1f]/;

/** For a file named `.br`, which may also be the plain log of a Brazilian host. `start` is its first bytes. */
export function isBrotli(start: Buffer): boolean {
  if (start.length === 0) return false;
  if (isBinary(start)) return true;
  // Text can pass for the start of a stream, so what has no control byte must be a whole one.
  const mayBePartial = CONTROL_BYTE.test(start.toString('latin1'));
  const finishFlush = mayBePartial ? constants.BROTLI_OPERATION_FLUSH : constants.BROTLI_OPERATION_FINISH;
  try {
    const options = { ...OPTIONS, finishFlush, maxOutputLength: MAX_TRIAL_BYTES, info: true };
    const { engine } = brotliDecompressSync(start, options) as unknown as { engine: BrotliDecompress };
    return engine.bytesWritten === start.length;
  } catch (error) {
    return (error as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE';
  }
}

/** Decodes only as fast as the text is taken, since a few bytes of brotli can stand for gigabytes. */
async function* decode(decoder: BrotliDecompress, bytes: Buffer): Chunks {
  const state = { isDone: false, wake: (): void => {} };
  const wake = (): void => state.wake();
  decoder.on('readable', wake).on('close', wake);
  decoder.write(bytes, () => {
    state.isDone = true;
    wake();
  });
  for (;;) {
    const text = decoder.read() as Buffer | null;
    if (text) yield text;
    else if (decoder.errored) throw corrupt('its brotli data does not decode');
    else if (state.isDone || decoder.destroyed) break;
    else await new Promise<void>((resolve) => (state.wake = resolve));
  }
  decoder.off('readable', wake).off('close', wake);
}

const isComplete = (decoder: BrotliDecompress): Promise<boolean> =>
  new Promise((resolve) => {
    if (decoder.destroyed) resolve(!decoder.errored);
    else
      decoder
        .once('close', () => resolve(!decoder.errored))
        .end()
        .resume();
  });

/** Reads the whole input, which is one stream. */
export async function* decompressBrotli(input: ByteReader): Chunks {
  const decoder = createBrotliDecompress(OPTIONS);
  // Errors are read from `errored`.
  decoder.on('error', () => {});
  let endsInNuls = false;
  try {
    for await (const bytes of input.chunks()) {
      endsInNuls = endsWithNuls(bytes);
      yield* decode(decoder, bytes);
      // A changed bit often ends the stream early, after garbled text.
      if (decoder.bytesWritten < input.position) throw corrupt('its brotli data ends before the file does');
    }
    if (await isComplete(decoder)) return;
    if (endsInNuls) throw corrupt('its data does not end where it should');
    throw new Damage(
      'is incomplete or damaged: its brotli data has no end.',
      'What it holds is shown, but may be garbled: brotli has no checksum.',
    );
  } finally {
    decoder.destroy();
  }
}
