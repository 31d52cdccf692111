import { resolve } from 'node:path';
import type { ReadingWishes } from '../../shared/api/model.ts';
import { KerfError } from '../../shared/errors.ts';
import { Extraction } from '../../shared/format/extraction.ts';
import { zoneNamed } from '../../shared/time/zone.ts';
import { DROP_DELETED_MILLISECONDS, Gathering } from '../engine/gather/gathering.ts';
import { warningsOf } from '../engine/gather/warnings.ts';
import { BlockIndex } from '../engine/index/block-index.ts';
import type { Intake } from '../engine/source/intake.ts';
import { BinaryFileError } from '../engine/source/refuse-binary.ts';
import type { Source } from '../engine/source/source.ts';
import { commandPool } from './command-pool.ts';
import type { Shift, SourceFlags } from './options.ts';
import { progressBar } from './progress.ts';
import { FAILED, warn } from './terminal.ts';

/** A compressed file of this size takes a second or two to decompress. */
const MAX_VERIFIED_FOR_HEAD_BYTES = 32_000_000;

/** Says whether a source that is still being unpacked already holds all that the command will print. */
export type IsEnough = (source: Source) => Promise<boolean>;

export interface Opening {
  follows?: boolean;
  /** How long to wait for a stream's end before reading it as it comes; by default, for ever. */
  streamPatience?: number;
  isEnough?: IsEnough;
  /** Paths and identities of the files that the command writes. */
  outputs?: string[];
}

const shifts = ({ name }: Shift, set: { key: string; name: string }): boolean =>
  name === null || name === set.name || resolve(name) === set.key;

function wishesOf(flags: SourceFlags, set: { key: string; name: string }): ReadingWishes {
  const { format, timeFormat, encoding, dayOrder, tz, year, extract, salvage } = flags;
  const shift = flags.shift?.findLast((each) => shifts(each, set))?.by;
  return { format, timeFormat, encoding, dayOrder, zone: tz, year, shift, extract, salvage };
}

function checkShifts(flags: SourceFlags, { sets }: Gathering): void {
  const unused = flags.shift?.find((shift) => !sets.all.some((set) => shifts(shift, set)));
  if (!unused) return;
  const names = sets.all.slice(0, 10).map((set) => set.name);
  throw new KerfError('usage', `--shift names "${unused.name}", which is no source. Use one of ${names.join(', ')}.`);
}

/** Asks again each time the spool has doubled. A year or date that the stamps lack is known only from their end. */
async function unpacksEnough(intake: Intake, isEnough: IsEnough): Promise<boolean> {
  const source = intake.sources[0]!;
  while (intake.unpacked < 1 && !intake.isArchive) {
    const { year, date } = source.detection.guesses;
    if (year !== null || date) return false;
    if (await isEnough(source)) return true;
    const share = intake.unpacked;
    await intake.whenUnpacked(intake.signal, () => intake.unpacked > 2 * share);
  }
  return false;
}

async function unpack(intake: Intake): Promise<void> {
  if (intake.unpacked < 1) {
    const bytes = intake.sources[0]!.origin.stats.size;
    const onProgress = progressBar('Unpacking', bytes);
    intake.changes.listen(() => onProgress(intake.unpacked * bytes));
  }
  await intake.whenUnpacked();
}

/** The checksum comes at the end of the file, and is waited for unless that is far off. */
async function stopSpooling(intake: Intake): Promise<void> {
  intake.isOnlyVerifying = true;
  if (intake.sources[0]!.origin.stats.size <= MAX_VERIFIED_FOR_HEAD_BYTES) return unpack(intake);
  intake.warnings.push(`Only the start of ${intake.path} was decompressed, so its checksum has not been verified.`);
  intake.stop();
}

async function unpackAll(gathering: Gathering, isEnough?: IsEnough): Promise<void> {
  const { intakes } = gathering;
  if (isEnough && intakes.length === 1 && (await unpacksEnough(intakes[0]!, isEnough))) await stopSpooling(intakes[0]!);
  else for (const intake of intakes) await unpack(intake);
  gathering.takeUnpacked();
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
  work: (gathering: Gathering) => Promise<void>,
): Promise<void> {
  const { follows = false, streamPatience = Infinity, outputs } = opening;
  if (paths.length === 0 && !flags.command) {
    throw new KerfError('usage', 'Name a source: a file, folder or glob, - for standard input, or --command.');
  }
  if (flags.tz !== undefined) zoneNamed(flags.tz);
  if (flags.extract !== undefined) void new Extraction(flags.extract);
  const gathering = await Gathering.open(
    { paths: [...new Set(paths)], commands: flags.command, include: flags.include, exclude: flags.exclude },
    {
      pool: commandPool(),
      outputs,
      streamPatience,
      watches: follows,
      mayBeEmpty: follows,
      dropsDeletedAfter: DROP_DELETED_MILLISECONDS,
      wishesFor: (set) => wishesOf(flags, set),
      onErrorText: (text) => process.stderr.write(text),
    },
    new AbortController().signal,
  ).catch((error: unknown) => {
    if (error instanceof BinaryFileError) error.message += ' The format plain (--format plain) reads it as it is.';
    throw error;
  });
  try {
    await unpackAll(gathering, opening.isEnough);
    checkShifts(flags, gathering);
    await work(gathering);
    if (!follows) warnOfEdits(gathering.sources);
    for (const stream of gathering.streams) stream.throwIfFailed();
    if (gathering.isIncomplete || gathering.intakes.some((intake) => intake.isDamaged)) process.exitCode = FAILED;
  } finally {
    gathering.close();
  }
}

/** Prints the warnings so far, and later ones as they come. */
export function reportWarnings(gathering: Gathering): void {
  let said = new Set<string>();
  function report(): void {
    const failures = gathering.isExhausted ? [] : gathering.streams.flatMap((stream) => stream.state.failure ?? []);
    const all = new Set([...warningsOf(gathering), ...failures]);
    for (const warning of all) if (!said.has(warning)) warn(warning);
    said = all;
  }
  report();
  gathering.notes.changes.listen(report);
  gathering.members.listeners.add((_slot, stableUntil) => stableUntil === null && report());
  for (const stream of gathering.streams) stream.changes.listen(() => stream.isRunning || report());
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
