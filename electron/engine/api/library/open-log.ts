// The package's entry point. It validates calls and owns their lifetimes; the work is that of the command line.
import { resolveSource } from '../../io/system/resolve-source.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { messagesOf, type Warning, type WarningCode } from '../../../../shared/warning.ts';
import { OpenedLog, streamFailures } from '../log/opened-log.ts';
import { groupingOf, hasRange, type SourceOptions } from '../log/options.ts';
import type * as Public from '../log/types.ts';
import {
  CALL_OPTIONS,
  CHANGES_OPTIONS,
  COUNT_OPTIONS,
  ENTRIES_OPTIONS,
  FILTER_OPTIONS,
  OPEN_OPTIONS,
  PATTERNS_OPTIONS,
  STATS_OPTIONS,
  checkOptions,
  checkSources,
  checkSql,
} from './check-options.ts';
import { LibraryCall } from './library-call.ts';
import { abortError, toLibraryError } from './library-errors.ts';

/** How long a live log waits for a stream's first lines, from which its format is detected. */
const STREAM_TIMEOUT_MILLISECONDS = 500;
const MAX_WARNINGS = 1000;
const CAUSES_OF_GAPS: WarningCode[] = ['read-failed', 'file-damaged', 'archive-member-skipped'];

type LogOptions = SourceOptions &
  Pick<Public.OpenOptions, keyof Public.CallOptions | 'live' | 'partial' | 'onCommandStderr'>;

/** As it is after `--json`, where NaN is null and -0 is 0. */
const asPrinted = <Value>(value: Value): Value => JSON.parse(JSON.stringify(value)) as Value;

/** Runs the checks of a call's arguments. */
function validated<Value>(check: () => Value): Value {
  try {
    return check();
  } catch (error) {
    throw toLibraryError(error);
  }
}

class LibraryLog implements Public.Log {
  readonly #paths: string[];
  /** What `#paths` meant when the log was opened. */
  readonly #absolutePaths: string[];
  readonly #options: LogOptions;
  /** By message. */
  readonly #warnings = new Map<string, Warning>();
  readonly #calls = new Set<LibraryCall>();
  /** The work that may be reading now. An iterator that waits for its caller is not. */
  readonly #reads = new Set<Promise<unknown>>();
  #log!: OpenedLog;
  #closing: Promise<void> | undefined;

  static async open(paths: string[], options: LogOptions): Promise<LibraryLog> {
    const log = new LibraryLog(paths, options);
    // The log's own `onWarning` already hears of every call's warnings.
    const call = log.#startCall({ signal: options.signal, onProgress: options.onProgress });
    try {
      log.#log = await log.#openSources(options.live === true, call);
      return log;
    } catch (error) {
      throw call.errorFor(error);
    } finally {
      log.#endCall(call);
    }
  }

  private constructor(paths: string[], options: LogOptions) {
    this.#paths = paths;
    this.#absolutePaths = paths.map(resolveSource);
    this.#options = options;
  }

  get warnings(): Warning[] {
    return [...this.#warnings.values()];
  }

  entries(options?: Public.EntriesOptions): AsyncIterableIterator<Public.LogEntry> {
    const leaving = new AbortController();
    const entries = this.#entries(options, leaving.signal);
    return {
      [Symbol.asyncIterator]() {
        return this;
      },
      next: () => this.#track(entries.next()),
      return() {
        // A generator's own `return` would wait behind a pending `next`, which in a follow may never settle.
        leaving.abort();
        return entries.return();
      },
    };
  }

  async count(options?: Public.CountOptions): Promise<number> {
    const checked = validated(() => checkOptions('count', COUNT_OPTIONS, options));
    return this.#run(checked, async (call) => {
      groupingOf(checked);
      return (await import('../log/slice.ts')).countSlice(this.#log, checked, call);
    });
  }

  async info(options?: Public.CallOptions): Promise<Public.LogInfo> {
    const checked = validated(() => checkOptions('info', CALL_OPTIONS, options));
    return this.#run(checked, async (call) => {
      const { describeLog } = await import('../log/info.ts');
      return asPrinted((await describeLog(this.#log, call)).info);
    });
  }

  stats(options: Public.StatsByOptions): Promise<Public.ValueCount[]>;
  stats(options: Public.StatsEveryOptions): Promise<Public.TimeCount[]>;
  async stats(options: unknown): Promise<Public.ValueCount[] | Public.TimeCount[]> {
    const checked = validated(() => checkOptions('stats', STATS_OPTIONS, options));
    const { by, every } = checked;
    return this.#run(checked, async (call) => {
      const { countByValue, countOverTime, parseInterval } = await import('../log/stats.ts');
      if (every !== undefined)
        return Array.from((await countOverTime(this.#log, checked, parseInterval(every), call)).rows(), asPrinted);
      if (by !== undefined)
        return Array.from((await countByValue(this.#log, { ...checked, by }, call)).rows(), asPrinted);
      throw new KerfError('usage', "stats() needs `by` or `every`, as in { by: 'status' } or { every: '1m' }.");
    });
  }

  async waterfall(options: Public.FilterOptions): Promise<Public.WaterfallEntry[]> {
    const checked = validated(() => checkOptions('waterfall', FILTER_OPTIONS, options));
    return this.#run(checked, async (call) =>
      (await import('../log/waterfall.ts')).readWaterfall(this.#log, checked, call),
    );
  }

  async patterns(options?: Public.PatternsOptions): Promise<Public.PatternCount[]> {
    const checked = validated(() => checkOptions('patterns', PATTERNS_OPTIONS, options));
    return this.#run(checked, async (call) => {
      const { rankPatterns, toPatternCounts } = await import('../log/patterns.ts');
      return toPatternCounts(await rankPatterns(this.#log, checked, call));
    });
  }

  async changes(options: Public.ChangesOptions): Promise<Public.LogChanges> {
    const checked = validated(() => checkOptions('changes', CHANGES_OPTIONS, options));
    return this.#run(checked, async (call) => {
      if (checked.against) {
        const { compareWithBaselines, toBaselineChanges } = await import('../log/baselines.ts');
        const report = await compareWithBaselines(this.#log, checked.against, checked, call);
        if (report.isIncomplete && !this.#options.partial && !this.#options.salvage)
          throw new KerfError('failure', 'Part of a baseline cannot be read. Set `partial` to compare with the rest.');
        return asPrinted(toBaselineChanges(report));
      }
      if (!hasRange(checked))
        throw new KerfError(
          'usage',
          "changes() needs a range to compare, as in { around: '03:15' } or { last: '15m' }, or another log in `against`.",
        );
      const { compareRange, toLogChanges } = await import('../log/changes.ts');
      return asPrinted(toLogChanges(await compareRange(this.#log, checked, call)));
    });
  }

  async sql(sql: string, options?: Public.FilterOptions): Promise<Record<string, Public.SqlValue>[]> {
    const text = validated(() => checkSql(sql));
    const checked = validated(() => checkOptions('sql', FILTER_OPTIONS, options));
    return this.#run(checked, async (call) => (await import('../log/sql.ts')).listRows(this.#log, text, checked, call));
  }

  close(): Promise<void> {
    for (const call of this.#calls) call.stop(abortError('The log was closed.'));
    return (this.#closing ??= Promise.allSettled(this.#reads).then(() => this.#log.close()));
  }

  readonly #record = (each: Warning): void => {
    if (this.#warnings.has(each.message)) return;
    if (this.#warnings.size === MAX_WARNINGS) this.#warnings.delete(this.#warnings.keys().next().value!);
    this.#warnings.set(each.message, each);
    this.#options.onWarning?.(each);
  };

  #startCall(options: Public.CallOptions): LibraryCall {
    if (this.#closing) throw toLibraryError(new KerfError('usage', 'The log is closed. Open it again with openLog().'));
    const call = new LibraryCall(options, this.#record);
    this.#calls.add(call);
    return call;
  }

  #endCall(call: LibraryCall): void {
    this.#calls.delete(call);
    call.end();
  }

  #track<Result>(read: Promise<Result>): Promise<Result> {
    this.#reads.add(read);
    return read.finally(() => this.#reads.delete(read));
  }

  async #openSources(follows: boolean, call: LibraryCall): Promise<OpenedLog> {
    call.signal.throwIfAborted();
    const streamTimeout = follows ? STREAM_TIMEOUT_MILLISECONDS : Infinity;
    const settings = { follows, streamTimeout, takesTables: true, onCommandStderr: this.#options.onCommandStderr };
    const log = await OpenedLog.open(this.#paths, this.#options, settings, call);
    try {
      // A log may outlive the call that opened it, and its later warnings belong to the calls that run then.
      log.reportWarnings((each) => (call.signal.aborted ? this.#warnAll(each) : call.onWarning(each)));
      this.#verify(log, call);
      return log;
    } catch (error) {
      log.close();
      throw error;
    }
  }

  #warnAll(each: Warning): void {
    if (this.#closing) return;
    for (const call of this.#calls) call.onWarning(each);
    this.#record(each);
  }

  /** A script does not see an exit status, so what would fail the command rejects the call. */
  #verify(log: OpenedLog, call: LibraryCall): void {
    const { partial, salvage } = this.#options;
    log.warnOfEdits(call.onWarning);
    if (partial) streamFailures(log.sourceSet).forEach(call.onWarning);
    else log.throwIfStreamFailed();
    if (!partial && (salvage ? log.sourceSet.isIncomplete : log.isIncomplete)) {
      const causes = messagesOf(this.warnings.filter(({ code }) => CAUSES_OF_GAPS.includes(code)));
      const message = ['Part of the log cannot be read.', ...causes, 'Set `partial` to read the rest.'].join(' ');
      throw new KerfError('failure', message);
    }
    call.signal.throwIfAborted();
  }

  async #run<Result>(options: Public.CallOptions, work: (call: LibraryCall) => Promise<Result>): Promise<Result> {
    const call = this.#startCall(options);
    try {
      await this.#track(this.#refresh(call));
      call.signal.throwIfAborted();
      const result = await this.#track(work(call));
      call.signal.throwIfAborted();
      this.#verify(this.#log, call);
      return result;
    } catch (error) {
      throw call.errorFor(error);
    } finally {
      this.#endCall(call);
    }
  }

  async #refresh(call: LibraryCall): Promise<void> {
    if (this.#log.follows && !call.signal.aborted) await this.#log.refresh(call);
  }

  /** Following moves through rotations, which a log that is not live must not do, so it opens the files again. */
  async #openForFollowing(call: LibraryCall): Promise<OpenedLog> {
    if (this.#log.sourceSet.streams.some(({ state }) => state.address === undefined)) {
      const advice = this.#log.tables.length > 0 ? 'open it apart from tables, with' : 'open the log with';
      throw new KerfError('usage', `To follow a command or a pipe, ${advice} { live: true }.`);
    }
    if (this.#paths.some((path, index) => resolveSource(path) !== this.#absolutePaths[index]))
      throw new KerfError('usage', 'The working directory has changed. To follow, open the log by an absolute path.');
    const log = await this.#openSources(true, call);
    // At once, since the caller may never resume the iterator. Ending the call aborts its signal too.
    if (call.signal.aborted) log.close();
    else call.signal.addEventListener('abort', () => log.close());
    return log;
  }

  async *#entries(options: unknown, leaving: AbortSignal): AsyncGenerator<Public.LogEntry, void> {
    const checked = validated(() => checkOptions('entries', ENTRIES_OPTIONS, options));
    const call = this.#startCall(checked);
    leaving.addEventListener('abort', () => call.end());
    try {
      groupingOf(checked);
      const { readEntries } = await import('../log/entries.ts');
      await this.#refresh(call);
      const log =
        checked.follow && (!this.#log.follows || this.#log.tables.length > 0)
          ? await this.#openForFollowing(call)
          : this.#log;
      call.signal.throwIfAborted();
      yield* readEntries(log, checked, call);
      this.#verify(log, call);
    } catch (error) {
      if (!leaving.aborted) throw call.errorFor(error);
    } finally {
      this.#endCall(call);
    }
  }
}

export const openLog: typeof Public.openLog = async (sources, options) => {
  const paths = validated(() => checkSources(sources));
  return LibraryLog.open(
    paths,
    validated(() => checkOptions('openLog', OPEN_OPTIONS, options)),
  );
};
