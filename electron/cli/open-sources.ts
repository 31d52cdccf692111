import { resolve } from 'node:path';
import type { ParseOverrides } from '../../shared/api/model.ts';
import { KerfError } from '../../shared/errors.ts';
import { Extraction } from '../../shared/format/parse/fields/extraction.ts';
import { zoneNamed } from '../../shared/time/zone.ts';
import { messagesOf } from '../../shared/warning.ts';
import { DROP_DELETED_MILLISECONDS, SourceSet } from '../engine/sources/source-set/source-set.ts';
import { warningsOf } from '../engine/sources/source-set/warnings.ts';
import { BlockIndex } from '../engine/core/index/block-index.ts';
import type { OpenedInput } from '../engine/sources/inputs/opened-input.ts';
import { BinaryFileError } from '../engine/io/encoding/refuse-binary.ts';
import type { Source } from '../engine/core/source/source.ts';
import { commandPool } from './command-pool.ts';
import type { Shift, SourceFlags } from './options.ts';
import { progressBar } from './terminal/progress.ts';
import { FAILED, warn } from './terminal/terminal.ts';

/** A compressed file of this size takes a second or two to decompress. */
const MAX_VERIFIED_FOR_HEAD_BYTES = 32_000_000;

/** Says whether a source that is still being unpacked already holds all that the command will print. */
export type IsEnough = (source: Source) => Promise<boolean>;

export interface Opening {
  follows?: boolean;
  /** How long to wait for a stream's end before reading it as it comes; by default, for ever. */
  streamTimeout?: number;
  isEnough?: IsEnough;
  /** Paths and identities of the files that the command writes. */
  outputs?: string[];
}

const shifts = ({ name }: Shift, set: { key: string; name: string }): boolean =>
  name === null || name === set.name || resolve(name) === set.key;

function overridesOf(flags: SourceFlags, set: { key: string; name: string }): ParseOverrides {
  const { format, timeFormat, encoding, dayOrder, tz, year, extract, salvage } = flags;
  const shift = flags.shift?.findLast((each) => shifts(each, set))?.by;
  return { format, timeFormat, encoding, dayOrder, zone: tz, year, shift, extract, salvage };
}

function checkShifts(flags: SourceFlags, { rotationSets: sets }: SourceSet): void {
  const unused = flags.shift?.find((shift) => !sets.all.some((set) => shifts(shift, set)));
  if (!unused) return;
  const names = sets.all.slice(0, 10).map((set) => set.name);
  throw new KerfError('usage', `--shift names "${unused.name}", which is no source. Use one of ${names.join(', ')}.`);
}

/** Asks again each time the spool has doubled. A year or date that the timestamps lack is known only from their end. */
async function unpacksEnough(input: OpenedInput, isEnough: IsEnough): Promise<boolean> {
  const source = input.sources[0]!;
  while (input.decompressed < 1 && !input.isArchive) {
    const { year, date } = source.detection.guesses;
    if (year !== null || date) return false;
    if (await isEnough(source)) return true;
    const share = input.decompressed;
    await input.whenDecompressed(input.signal, () => input.decompressed > 2 * share);
  }
  return false;
}

async function unpack(input: OpenedInput): Promise<void> {
  if (input.decompressed < 1) {
    const bytes = input.sources[0]!.origin.stats.size;
    const onProgress = progressBar('Unpacking', bytes);
    input.changes.listen(() => onProgress(input.decompressed * bytes));
  }
  await input.whenDecompressed();
}

/** The checksum comes at the end of the file, and is waited for unless that is far off. */
async function stopSpooling(input: OpenedInput): Promise<void> {
  input.isOnlyVerifying = true;
  if (input.sources[0]!.origin.stats.size <= MAX_VERIFIED_FOR_HEAD_BYTES) return unpack(input);
  input.warnings.push({
    code: 'checksum-unverified',
    message: `Only the start of ${input.path} was decompressed, so its checksum has not been verified.`,
    data: { path: input.path },
  });
  input.stop();
}

async function unpackAll(sourceSet: SourceSet, isEnough?: IsEnough): Promise<void> {
  const { inputs } = sourceSet;
  if (isEnough && inputs.length === 1 && (await unpacksEnough(inputs[0]!, isEnough))) await stopSpooling(inputs[0]!);
  else for (const input of inputs) await unpack(input);
  sourceSet.addDecompressed();
}

function warnOfEdits(sources: readonly Source[]): void {
  for (const { path } of sources.filter(({ file }) => file.isModifiedInPlace()))
    warn(`${path} was edited or touched while it was being read, so the result may mix old and new text. Try again.`);
}

/**
 * Opens the sources, unpacks what needs it, runs the command's work on them and closes them. If a named file could not
 * be read or a stream failed, the work is still done on the rest, and the command then fails.
 */
export async function withSources(
  paths: string[],
  flags: SourceFlags,
  opening: Opening,
  work: (sourceSet: SourceSet) => Promise<void>,
): Promise<void> {
  const { follows = false, streamTimeout = Infinity, outputs } = opening;
  if (paths.length === 0 && !flags.command) {
    throw new KerfError('usage', 'Name a source: a file, folder or glob, - for standard input, or --command.');
  }
  if (flags.tz !== undefined) zoneNamed(flags.tz);
  if (flags.extract !== undefined) void new Extraction(flags.extract);
  const sourceSet = await SourceSet.open(
    { paths: [...new Set(paths)], commands: flags.command, include: flags.include, exclude: flags.exclude },
    {
      pool: commandPool(),
      outputs,
      streamTimeout,
      watches: follows,
      mayBeEmpty: follows,
      dropsDeletedAfter: DROP_DELETED_MILLISECONDS,
      overridesFor: (set) => overridesOf(flags, set),
      onErrorText: (text) => process.stderr.write(text),
    },
    new AbortController().signal,
  ).catch((error: unknown) => {
    if (error instanceof BinaryFileError) error.message += ' The format plain (--format plain) reads it as it is.';
    throw error;
  });
  try {
    await unpackAll(sourceSet, opening.isEnough);
    checkShifts(flags, sourceSet);
    await work(sourceSet);
    if (!follows) warnOfEdits(sourceSet.sources);
    for (const stream of sourceSet.streams) stream.throwIfFailed();
    if (sourceSet.isIncomplete || sourceSet.inputs.some((input) => input.isDamaged)) process.exitCode = FAILED;
  } finally {
    sourceSet.close();
  }
}

/** Prints the warnings so far, and later ones as they come. */
export function reportWarnings(sourceSet: SourceSet): void {
  let said = new Set<string>();
  function report(): void {
    const failures = sourceSet.isExhausted ? [] : sourceSet.streams.flatMap((stream) => stream.state.failure ?? []);
    const all = new Set([...messagesOf(warningsOf(sourceSet)), ...failures]);
    for (const warning of all) if (!said.has(warning)) warn(warning);
    said = all;
  }
  report();
  sourceSet.notes.changes.listen(report);
  sourceSet.slots.listeners.add((_slot, stableUntil) => stableUntil === null && report());
  for (const stream of sourceSet.streams) stream.changes.listen(() => stream.isRunning || report());
}

export async function indexSources(sources: readonly Source[], signal: AbortSignal): Promise<BlockIndex[]> {
  const indexes = sources.map((source) => new BlockIndex(source));
  const onProgress = progressBar(
    'Indexing',
    sources.reduce((sum, source) => sum + source.size, 0),
  );
  let doneBytes = 0;
  for (const index of indexes) {
    index.start();
    await index.whenIndexed(signal, () => onProgress(doneBytes + index.indexedBytes));
    doneBytes += index.indexedBytes;
  }
  return indexes;
}
