import type { Codec } from '../../../../shared/text/codec.ts';
import { asBuffer } from './kernels.ts';

/** Hot loops see only plain `Uint8Array`s, which keeps them monomorphic; the view that decodes one is kept. */
let lastBytes: Uint8Array = new Uint8Array(0);
let lastView = asBuffer(lastBytes);

function viewOf(bytes: Uint8Array): Buffer {
  if (bytes !== lastBytes) lastView = asBuffer((lastBytes = bytes));
  return lastView;
}

const encoder = new TextEncoder();

export const UTF8: Codec = {
  name: 'UTF-8',
  decode: (bytes, start, end) => viewOf(bytes).toString(undefined, start, end),
  encode: (text) => encoder.encode(text),
};

/** The code pages that have one byte for each character and ASCII in their lower half, and that Node can decode. */
const CODE_PAGE = /^(Windows-(874|125\d)|ISO-8859-(\d|1[01345])(-I)?|KOI8-[RU]|IBM866|Macintosh|X-MAC-CYRILLIC)$/;
/** Stands for a character that the code page lacks. Text has no NULs, so a search for it finds next to nothing. */
const NO_SUCH_BYTE = 0;

function codePageCodec(name: string): Codec {
  const upperBytes = Uint8Array.from({ length: 128 }, (_, index) => 128 + index);
  // Unless it streams, some versions of Node decode Windows-1252 as ISO-8859-1.
  const upperHalf = new TextDecoder(name).decode(upperBytes, { stream: true });
  const byteOf = (letter: string): number => {
    if (letter < '\x80') return letter.charCodeAt(0);
    return upperHalf.includes(letter) ? 128 + upperHalf.indexOf(letter) : NO_SUCH_BYTE;
  };
  const letterOf = (byte: string): string => upperHalf[byte.charCodeAt(0) - 128]!;
  return {
    name,
    decode: (bytes, start, end) =>
      viewOf(bytes)
        .toString('latin1', start, end)
        .replace(/[\x80-\xff]/g, letterOf),
    encode: (text) => Uint8Array.from([...text], byteOf),
  };
}

const codecs = new Map([[UTF8.name, UTF8]]);

/** Whether there is a codec for it. Text in any other encoding is converted to UTF-8 first. */
export const isReadInPlace = (encoding: string): boolean => encoding === UTF8.name || CODE_PAGE.test(encoding);

export function codecNamed(encoding: string): Codec {
  if (!isReadInPlace(encoding)) throw new Error(`No codec is named ${encoding}.`);
  if (!codecs.has(encoding)) codecs.set(encoding, codePageCodec(encoding));
  return codecs.get(encoding)!;
}
