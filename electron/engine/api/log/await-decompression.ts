import { createWarning } from '../../../../shared/warning.ts';
import type { Source } from '../../core/source/source.ts';
import type { OpenedInput } from '../../sources/inputs/opened-input.ts';
import type { SourceSet } from '../../sources/source-set/source-set.ts';
import { startFractionStage, type Call } from './call.ts';

/** A compressed file of this size takes a second or two to decompress. */
const MAX_VERIFIED_FOR_HEAD_BYTES = 32_000_000;

/** Whether a source that is still being decompressed already holds all that the operation needs. */
export type IsEnough = (source: Source) => Promise<boolean>;

/** Checks again each time the spool has doubled. A year or date that the timestamps lack is known only from their end. */
async function decompressesEnough(input: OpenedInput, isEnough: IsEnough): Promise<boolean> {
  const source = input.sources[0]!;
  while (input.decompressed < 1 && !input.isArchive) {
    const { year, date } = source.detection.guesses;
    if (year !== null || date) return false;
    if (await isEnough(source)) return true;
    const fraction = input.decompressed;
    await input.whenDecompressed(input.signal, () => input.decompressed > 2 * fraction);
  }
  return false;
}

async function decompress(input: OpenedInput, call: Call): Promise<void> {
  if (input.decompressed === 1) return input.whenDecompressed(call.signal);
  const report = startFractionStage(call, 'decompressing', input.sources[0]?.origin.stats.size ?? 0);
  const stopListening = input.changes.listen(() => report(input.decompressed));
  await input.whenDecompressed(call.signal).finally(stopListening);
}

/** The checksum comes at the end of the file, and is waited for unless the file is large. */
async function stopSpooling(input: OpenedInput, call: Call): Promise<void> {
  input.isOnlyVerifying = true;
  if (input.sources[0]!.origin.stats.size <= MAX_VERIFIED_FOR_HEAD_BYTES) return decompress(input, call);
  input.stop();
  if (!input.isCompressed) return;
  input.warnings.push(
    createWarning(
      'checksum-unverified',
      `Only the start of ${input.path} was decompressed, so its checksum has not been verified.`,
      { path: input.path },
    ),
  );
}

/** Waits until the compressed sources can be read whole, or a single one as far as `isEnough` needs. */
export async function awaitDecompression(sourceSet: SourceSet, call: Call, isEnough?: IsEnough): Promise<void> {
  const { inputs } = sourceSet;
  const stopsEarly = isEnough && inputs.length === 1 && (await decompressesEnough(inputs[0]!, isEnough));
  if (stopsEarly) await stopSpooling(inputs[0]!, call);
  else for (const input of inputs) await decompress(input, call);
  sourceSet.addDecompressed();
}
