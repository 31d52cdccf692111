import type { ParseOverrides } from '../../../../shared/api/model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { Extraction } from '../../../../shared/format/parse/fields/extraction.ts';
import { isTableAddress } from '../../../../shared/source/table-address.ts';
import { zoneNamed } from '../../../../shared/time/zone.ts';
import { createWarning, readFailure, type Warning } from '../../../../shared/warning.ts';
import { loadFormats } from '../../core/formats/known-formats.ts';
import { BinaryFileError } from '../../io/encoding/refuse-binary.ts';
import { identityOf, statsOf } from '../../io/system/file-identity.ts';
import { resolveSource } from '../../io/system/resolve-source.ts';
import type { Table } from '../../sources/clickhouse/table.ts';
import { DROP_DELETED_MILLISECONDS, SourceSet } from '../../sources/source-set/source-set.ts';
import { warningsOf } from '../../sources/source-set/warnings.ts';
import { awaitDecompression, type IsEnough } from './await-decompression.ts';
import type { Call } from './call.ts';
import type { Shift, SourceOptions } from './options.ts';
import { addRevealedFormats, checkAllSources, lateFormatWarning } from './rare-formats.ts';
import { sharedPool } from './shared-pool.ts';

/** What an operation or a host needs of the opening, as opposed to the user's options. */
export interface OpenSettings {
  /** Whether to watch the sources for changes. */
  follows?: boolean;
  /** How long to wait for a stream's end before reading it as it comes; by default, for ever. */
  streamTimeout?: number;
  isEnough?: IsEnough;
  /** Whether the host's operations all read `tables`. Otherwise a table is refused. */
  takesTables?: boolean;
  /** The absolute paths and the descriptors of the files being written, which must not become sources. */
  outputs?: (string | number)[];
  onCommandStderr?: (text: string) => void;
}

const appliesTo = ({ name }: Shift, set: { key: string; name: string }): boolean =>
  name === null || name === set.name || resolveSource(name) === set.key;

function overridesOf(options: SourceOptions, set: { key: string; name: string }): ParseOverrides {
  const { format, timeFormat, encoding, dayOrder, tz, year, extract, salvage } = options;
  const shift = options.shift?.findLast((each) => appliesTo(each, set))?.by;
  return { format, timeFormat, encoding, dayOrder, zone: tz, year, shift, extract, salvage };
}

function checkShifts(options: SourceOptions, { rotationSets }: SourceSet): void {
  const unused = options.shift?.find((shift) => !rotationSets.all.some((set) => appliesTo(shift, set)));
  if (!unused) return;
  const names = rotationSets.all.slice(0, 10).map((set) => set.name);
  throw new KerfError('usage', `--shift names "${unused.name}", which is no source. Use one of ${names.join(', ')}.`);
}

function checkTableOptions({ shift }: SourceOptions, { takesTables }: OpenSettings): void {
  if (!takesTables)
    throw new KerfError('usage', 'A ClickHouse table cannot be used here. Save a slice of it, and name that file.');
  if (shift?.some(({ name }) => name === null))
    throw new KerfError('usage', "A table's times cannot be shifted. Name a file, as in --shift web2.log=+1.5s.");
}

function pathOrIdentity(output: string | number): string[] {
  if (typeof output === 'string') return [output];
  const stats = statsOf(output);
  return stats.isFile() ? [identityOf(stats)] : [];
}

export const streamFailures = ({ streams }: SourceSet): Warning[] =>
  streams.flatMap(({ label, state: { failure } }) =>
    failure === null ? [] : [createWarning('stream-failed', failure, { source: label })],
  );

/** The sources of a log, opened and decompressed. The operations in this folder each take one. */
export class OpenedLog {
  /** For the operations. A host has no use for it. */
  readonly sourceSet: SourceSet;
  readonly options: SourceOptions;
  readonly follows: boolean;
  /** The sources that are tables in a database. They are not in `sourceSet`. */
  tables: readonly Table[] = [];
  #isMarkedIncomplete = false;

  /** Fails only if nothing can be read. If only some sources cannot be, the log `isIncomplete`. */
  static async open(paths: string[], options: SourceOptions, settings: OpenSettings, call: Call): Promise<OpenedLog> {
    if (paths.length === 0 && !options.command) {
      throw new KerfError('usage', 'Name a source: a file, folder or glob, - for standard input, or --command.');
    }
    const addresses = [...new Set(paths.filter(isTableAddress))];
    if (addresses.length === 0) return OpenedLog.#openFiles(paths, options, settings, call);
    checkTableOptions(options, settings);
    const { openTables } = await import('../../sources/clickhouse/open-tables.ts');
    const { tables, failures } = await openTables(addresses, options.extract, call.signal);
    const open = (files: string[], own: SourceOptions) => OpenedLog.#openFiles(files, own, settings, call);
    try {
      const files = paths.filter((path) => !isTableAddress(path));
      const log = await open(files, options).catch((error: unknown) => {
        if (tables.length === 0 || !(error instanceof KerfError) || error.kind !== 'failure') throw error;
        failures.push(error);
        return open([], { ...options, command: undefined, shift: undefined });
      });
      if (tables.length === 0 && files.length === 0 && !options.command) {
        log.close();
        throw new KerfError('failure', failures.map(({ message }) => message).join('\n'));
      }
      log.tables = tables;
      for (const failure of failures) log.sourceSet.warnings.add(readFailure(failure));
      log.sourceSet.isIncomplete ||= failures.length > 0;
      return log;
    } catch (error) {
      for (const table of tables) table.close();
      throw error;
    }
  }

  static async #openFiles(
    paths: string[],
    options: SourceOptions,
    settings: OpenSettings,
    call: Call,
  ): Promise<OpenedLog> {
    const { follows = false, streamTimeout = Infinity } = settings;
    await loadFormats(options.format);
    if (options.tz !== undefined) zoneNamed(options.tz);
    if (options.extract !== undefined) void new Extraction(options.extract);
    const sourceSet = await SourceSet.open(
      { paths: [...new Set(paths)], commands: options.command, include: options.include, exclude: options.exclude },
      {
        pool: sharedPool(),
        outputs: settings.outputs?.flatMap(pathOrIdentity),
        streamTimeout,
        watches: follows,
        mayBeEmpty: follows,
        dropsDeletedAfter: DROP_DELETED_MILLISECONDS,
        overridesFor: (set) => overridesOf(options, set),
        onErrorText: settings.onCommandStderr,
      },
      call.signal,
    ).catch((error: unknown) => {
      if (error instanceof BinaryFileError) error.message += ' The format plain (--format plain) reads it as it is.';
      throw error;
    });
    try {
      await awaitDecompression(sourceSet, call, settings.isEnough);
      checkShifts(options, sourceSet);
      if (options.allFormats) await checkAllSources(sourceSet, call);
      return new OpenedLog(sourceSet, options, follows);
    } catch (error) {
      sourceSet.close();
      throw error;
    }
  }

  private constructor(sourceSet: SourceSet, options: SourceOptions, follows: boolean) {
    this.sourceSet = sourceSet;
    this.options = options;
    this.follows = follows;
  }

  /** Whether results lack entries because a named file could not be read, or a compressed one is damaged. */
  get isIncomplete(): boolean {
    const { isIncomplete, inputs } = this.sourceSet;
    return this.#isMarkedIncomplete || isIncomplete || inputs.some((input) => input.isDamaged);
  }

  /** Whether its only source is a table, whose server can then run an operation whole. */
  get isOneTable(): boolean {
    return this.tables.length === 1 && this.sourceSet.sources.length === 0;
  }

  /** The warnings about the sources as they are now. */
  get warnings(): Warning[] {
    return [...warningsOf(this.sourceSet), ...streamFailures(this.sourceSet)];
  }

  /** For an operation that could not read another file on this log's behalf. */
  markIncomplete(): void {
    this.#isMarkedIncomplete = true;
  }

  /** For a log that `follows`: takes in what has been added to its sources. */
  async refresh(call: Call): Promise<void> {
    await this.sourceSet.refresh();
    await awaitDecompression(this.sourceSet, call);
  }

  /** Reports the warnings about the sources so far, and later ones as they arise. */
  reportWarnings(onWarning: Call['onWarning']): void {
    const { sourceSet } = this;
    let reported = new Set<string>();
    function report(): void {
      // Once nothing more can arrive, `throwIfStreamFailed` reports a failure instead.
      const all = [...warningsOf(sourceSet), ...(sourceSet.isExhausted ? [] : streamFailures(sourceSet))];
      all.push(...sourceSet.sources.filter((source) => source.hasLateFormat).map(lateFormatWarning));
      const byMessage = new Map(all.map((each) => [each.message, each]));
      for (const [message, each] of byMessage) if (!reported.has(message)) onWarning(each);
      reported = new Set(byMessage.keys());
    }
    report();
    sourceSet.warnings.changes.listen(report);
    const seen = new WeakSet<object>();
    sourceSet.slots.listeners.add((slotIndex, stableUntil) => {
      const { input, source } = sourceSet.slots.all[slotIndex]!;
      // As a log grows it can turn out to be damaged, if it is binary, or to hold records that no format reads.
      if (stableUntil === null || input.isDamaged || !seen.has(source.detection)) report();
      seen.add(source.detection);
    });
    sourceSet.streamChanges.listen(report);
  }

  /** To be called after an operation, which may have read a file while it was edited in place, or revealed a format. */
  warnOfEdits(onWarning: Call['onWarning']): void {
    for (const source of addRevealedFormats(this.sourceSet)) onWarning(lateFormatWarning(source));
    if (this.follows) return;
    for (const { path } of this.sourceSet.sources.filter(({ file }) => file.isModifiedInPlace())) {
      const message = `${path} was edited or touched while it was being read, so the result may mix old and new text. Try again.`;
      onWarning(createWarning('file-edited', message, { path }));
    }
  }

  throwIfStreamFailed(): void {
    for (const stream of this.sourceSet.streams) stream.throwIfFailed();
  }

  /** Runs a log's only operation and closes it. If a stream failed, this throws after the work is done on the rest. */
  async useOnce(work: () => Promise<void>, onWarning: Call['onWarning']): Promise<void> {
    try {
      await work();
      this.warnOfEdits(onWarning);
      this.throwIfStreamFailed();
    } finally {
      this.close();
    }
  }

  close(): void {
    this.sourceSet.close();
    for (const table of this.tables) table.close();
  }
}
