// Opens text that cannot be read in place, for its encoding or because line feeds do not separate its records.
import { readRange } from '../../io/bytes/extent.ts';
import { asBuffer } from '../../io/bytes/kernels.ts';
import type { InputFile } from '../../io/bytes/log-file.ts';
import type { Converter } from '../../io/encoding/convert-text.ts';
import { alignedStart, type Encoding } from '../../io/encoding/sniff-text.ts';
import { ConvertedFile, type Conversion } from './converted-file.ts';
import type { OpenedInput } from './opened-input.ts';

export { converterFor } from '../../io/encoding/convert-text.ts';

/** How much is converted before yielding to the event loop. */
const CHUNK_BYTES = 1024 * 1024;

/** The result owns `original`. */
export function openConvertedText(
  original: InputFile,
  encoding: Encoding,
  convert: Converter,
  input: OpenedInput,
): ConvertedFile {
  let offset = alignedStart(original.extent);
  const conversion: Conversion = {
    get stats() {
      return original.stats;
    },
    get isAtEnd() {
      return offset >= original.extent.size;
    },
    get progress() {
      return offset / original.extent.size;
    },
    read() {
      const bytes = asBuffer(readRange(original.extent, offset, offset + CHUNK_BYTES));
      offset += bytes.length;
      return convert(bytes);
    },
    refresh: () => original.refresh(),
  };
  return new ConvertedFile(original, encoding, conversion, input);
}
