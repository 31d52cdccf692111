import { CARRIAGE_RETURN, LINE_FEED } from '../../../../shared/text/codec.ts';
import { isReadInPlace } from '../bytes/codecs.ts';
import { asBuffer } from '../bytes/kernels.ts';
import type { RecordSeparator } from './sniff-text.ts';
import { elementsToLines } from './array-elements.ts';
import { framesToLines } from './octet-counts.ts';
import { batchesToLines } from './otlp-batches.ts';
import { resultsToLines } from './query-results.ts';

/** Takes a text's bytes in order, cut anywhere. It may change them in place. */
export type Converter = (bytes: Buffer) => Buffer;

/**
 * iconv-lite allocates one code unit a byte, so it loses a character when given only the last of four bytes that
 * stand for two units. The third byte therefore waits for the fourth.
 */
function keepGb18030SequencesWhole(): Converter {
  let recent = '';
  let heldBack: Buffer = Buffer.alloc(0);
  return (bytes) => {
    const all = Buffer.concat([heldBack, bytes]);
    recent = (recent + bytes.subarray(-3).toString('latin1')).slice(-3);
    heldBack = all.subarray(/[\x81-\xfe]\d[\x81-\xfe]/.test(recent) ? -1 : all.length);
    return all.subarray(0, all.length - heldBack.length);
  };
}

/** Converts to UTF-8 and drops a byte-order mark, unless the encoding can be read as it is. */
export async function decoderFor(encoding: string): Promise<Converter> {
  if (isReadInPlace(encoding)) return (bytes) => bytes;
  if (encoding === 'ISO-2022-JP') {
    const decoder = new TextDecoder(encoding);
    return (bytes) => Buffer.from(decoder.decode(bytes, { stream: true }));
  }
  const decoder = (await import('iconv-lite')).default.getDecoder(encoding as 'utf8');
  const regroup = encoding === 'GB18030' ? keepGb18030SequencesWhole() : asBuffer;
  let heldBack = '';
  return (bytes) => {
    // Half of a surrogate pair would be written as U+FFFD.
    const text = heldBack + decoder.write(regroup(bytes));
    heldBack = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    return Buffer.from(text.slice(0, text.length - heldBack.length));
  };
}

/** Makes each CR, and each CRLF, one line feed. */
function returnsToLineFeeds(): Converter {
  let previous = 0;
  return (bytes) => {
    let length = 0;
    for (let i = 0; i < bytes.length; i++) {
      const byte = bytes[i]!;
      if (byte !== LINE_FEED || previous !== CARRIAGE_RETURN)
        bytes[length++] = byte === CARRIAGE_RETURN ? LINE_FEED : byte;
      previous = byte;
    }
    return bytes.subarray(0, length);
  };
}

/** Gives decoded text a line feed between its records. */
export function lineSplitterFor(separator: RecordSeparator): Converter {
  if (separator === 'returns') return returnsToLineFeeds();
  if (separator === 'OTLP batches') return batchesToLines();
  if (separator === 'CloudWatch results' || separator === 'Loki results') return resultsToLines(separator);
  if (separator === 'octet counts') return framesToLines();
  return separator === 'array elements' ? elementsToLines() : (bytes) => bytes;
}

export async function converterFor(encoding: string, separator: RecordSeparator): Promise<Converter> {
  const decode = await decoderFor(encoding);
  const splitLines = lineSplitterFor(separator);
  return (bytes) => splitLines(decode(bytes));
}
