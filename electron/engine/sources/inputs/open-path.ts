import { isBinaryLogFormat } from '../../io/bytes/binary-log-signature.ts';
import { isReadInPlace } from '../../io/bytes/codecs.ts';
import { readRange } from '../../io/bytes/extent.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import { asBuffer } from '../../io/bytes/kernels.ts';
import type { Pool } from '../../core/pool/pool.ts';
import { detectNamedContainer, SIGNATURE_BYTES } from '../../io/compression/detect-container.ts';
import { detectSettings, type Detection } from '../../core/source/detect-settings.ts';
import type { ExtractOptions } from './extract-file.ts';
import { OpenedInput } from './opened-input.ts';
import type { InputFile } from '../../io/bytes/log-file.ts';
import { OpenFile } from '../../io/bytes/open-file.ts';
import { inPlace, type Origin } from '../../core/source/origin.ts';
import { isBinary } from '../../io/encoding/refuse-binary.ts';
import {
  recordSeparatorOf,
  firstBytesOf,
  PLAIN_UTF8,
  sampleBytes,
  sniffEncoding,
  wideEncodingOf,
} from '../../io/encoding/sniff-text.ts';
import { Source, type SourceOptions } from '../../core/source/source.ts';

/** An archive that is extracted within this time appears whole, with its members in order. */
const TIMEOUT_MILLISECONDS = 100;

/** Owns the file only if it succeeds. */
async function originOfText(file: InputFile, input: OpenedInput, named: string | undefined): Promise<Origin> {
  const head = firstBytesOf(file.extent);
  if (named === undefined && isBinary(head) && !wideEncodingOf(head)) return inPlace(input.path, file, PLAIN_UTF8);
  const samples = sampleBytes(file.extent);
  const encoding = await sniffEncoding(samples, named);
  const undecoded = isReadInPlace(encoding.name) ? recordSeparatorOf(samples) : null;
  if (undecoded === 'line feeds') return inPlace(input.path, file, encoding, named !== undefined);

  const { openConvertedText, converterFor } = await import('./converted-text.ts');
  const division = undecoded ?? recordSeparatorOf([(await converterFor(encoding.name, 'line feeds'))(samples[0]!)]);
  return openConvertedText(file, encoding, await converterFor(encoding.name, division), input);
}

/** Owns the file only if it succeeds. Null if the file must be decompressed first, which has then begun. */
async function originOfCompressed(
  file: OpenFile,
  format: string,
  input: OpenedInput,
  options: Omit<ExtractOptions, 'checkpointed'>,
): Promise<Origin | null> {
  const { checkpointedPartsOf, cachedOrigin } = await import('./compressed-file.ts');
  const checkpointed = await checkpointedPartsOf(file, format);
  const origin = checkpointed && cachedOrigin(checkpointed, options.encoding);
  if (origin) {
    file.release();
    return origin;
  }
  input.advance(0);
  const { extractFile } = await import('./extract-file.ts');
  void extractFile(file, input, { ...options, checkpointed });
  return null;
}

async function whenFirstSourceReady(input: OpenedInput, signal = input.signal): Promise<void> {
  const hasEnough = (isLate: boolean): boolean =>
    input.decompressed === 1 || (input.sources.length > 0 && (isLate || !input.isArchive));
  try {
    await input.changes.untilWithTimeout(hasEnough, TIMEOUT_MILLISECONDS, signal);
  } catch (error) {
    input.close();
    throw error;
  }
}

/**
 * Opens whatever a path holds, or takes over a file that is open. It resolves as soon as there is a source to show;
 * decompression may then still go on.
 */
export async function openPath(
  path: string | InputFile,
  { includesMember, ...options }: SourceOptions & Partial<Pick<OpenedInput, 'includesMember'>>,
  pool: Pool,
  signal?: AbortSignal,
): Promise<OpenedInput> {
  const file = typeof path === 'string' ? new OpenFile(path) : path;
  const input = new OpenedInput(file.extent.byteSource.label);
  input.includesMember = includesMember;
  function publish(origin: Origin, detection?: Detection): void {
    if (input.signal.aborted) origin.close();
    else input.sources.push(new Source(origin, options, pool, detection));
  }

  const format = await detectNamedContainer(asBuffer(readRange(file.extent, 0, SIGNATURE_BYTES)), input.path);
  const isBinaryLog = isBinaryLogFormat(format);
  input.isCompressed = format !== null && !isBinaryLog;
  // A remote file that needs more than reading has been copied to a local one.
  const opening =
    format === null || !(file instanceof OpenFile)
      ? originOfText(file, input, options.encoding)
      : isBinaryLog
        ? import('./binary-log-file.ts').then(({ openBinaryLog }) => openBinaryLog(file, format, input))
        : originOfCompressed(file, format, input, { encoding: options.encoding, publish });
  const origin = await opening.catch((error: unknown) => {
    file.release();
    throw error;
  });
  if (origin === null) await whenFirstSourceReady(input, signal);
  else {
    const detection = await timeSliced(() => detectSettings(origin, options), signal).catch((error: unknown) => {
      origin.close();
      throw error;
    });
    publish(origin, detection);
  }
  if (input.error && input.sources.every((source) => source.size === 0)) {
    input.close();
    throw input.error;
  }
  return input;
}
