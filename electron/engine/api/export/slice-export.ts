import { resolve } from 'node:path';
import type { OutputFormat } from '../../../../shared/api/export-model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import type { RedactionRules } from '../../../../shared/redact/user-rules.ts';
import { isTableAddress } from '../../../../shared/source/table-address.ts';
import { statsOf } from '../../io/system/file-identity.ts';
import { refuseSource } from '../../output/files/save-file.ts';
import { checkOutput, checkOutputPath, saveBytes, saveSlice } from '../../output/files/save-slice.ts';
import { copiesBytes, writeSlice, type StreamFormat } from '../../output/writers/write-slice.ts';
import type { Call } from '../log/call.ts';
import type { OpenedLog, OpenSettings } from '../log/opened-log.ts';
import { checkSort, groupingOf, hasRange, type SliceOptions, type SourceOptions } from '../log/options.ts';
import type { RedactionOptions } from '../log/redaction-options.ts';
import { countSlice, enoughForHead, selectSlice, type SliceReader } from '../log/slice.ts';
import type { Forward, ForwardCall, ForwardOptions } from './forward.ts';

export interface ExportOptions extends SourceOptions, SliceOptions, RedactionOptions, ForwardOptions {
  output: OutputFormat;
  out?: string;
  bom?: boolean;
  withSource?: boolean;
  redact?: boolean;
  /** Writes only the number of entries. */
  count?: boolean;
}

export interface ExportCall extends Call, ForwardCall {
  /** Takes the output if it goes neither to a file nor to a receiver. */
  stream: { descriptor: number; write(bytes: Uint8Array): Promise<void> };
  onSaved(path: string, entries: number): void;
}

/** A stream that has not ended by then is written as it comes. */
const STREAM_TIMEOUT_MILLISECONDS = 500;

/** A merge, a count, a sort, a range and requests in their order need the whole of a stream; plain filtering does not. */
function writesAsItComes(paths: string[], options: ExportOptions): boolean {
  const isAlone = paths.length + (options.command?.length ?? 0) === 1;
  const needsAll =
    Boolean(options.groupBy || options.count || options.sort) || options.tail !== undefined || hasRange(options);
  return options.follow === true || (isAlone && !needsAll);
}

/** Writes a slice to a stream, a file or a receiver: `prepare`, open the log with `openSettings`, then `run`. */
export class SliceExport {
  readonly #options: ExportOptions;
  readonly #call: ExportCall;
  #redactionRules: RedactionRules | undefined;
  #forward: Forward | undefined;

  /** Rejects invalid options before anything is read or written. */
  static async prepare(options: ExportOptions, call: ExportCall): Promise<SliceExport> {
    if (options.bom && options.output !== 'csv') throw new KerfError('usage', '--bom is only for CSV. Add -o csv.');
    if (options.withSource && (options.output !== 'raw' || options.to))
      throw new KerfError('usage', '--with-source is only for raw output. Remove it, or remove -o and --to.');
    if (isTableAddress(options.out ?? ''))
      throw new KerfError('usage', 'To load a table, name it with --to, not --out.');
    if (options.count) checkOutputPath(options.out);
    else checkOutput(options.output, options.out, options.follow);
    groupingOf(options);
    checkSort(options);
    const prepared = new SliceExport(options, call);
    if (options.redact)
      prepared.#redactionRules = await (await import('../log/redaction-options.ts')).redactionRulesOf(options);
    if (options.to) prepared.#forward = await (await import('./forward.ts')).Forward.prepare(options, call);
    return prepared;
  }

  private constructor(options: ExportOptions, call: ExportCall) {
    this.#options = options;
    this.#call = call;
  }

  openSettings(paths: string[]): OpenSettings {
    const options = this.#options;
    return {
      follows: options.follow,
      streamTimeout: writesAsItComes(paths, options) ? STREAM_TIMEOUT_MILLISECONDS : Infinity,
      isEnough: enoughForHead(options, this.#call.signal),
      outputs: options.toPosition ? [resolve(options.toPosition)] : [],
    };
  }

  async run(log: OpenedLog): Promise<void> {
    const options = this.#options;
    try {
      if (options.out !== undefined) log.sourceSet.ignore(resolve(options.out));
      else if (!options.to) refuseSource(statsOf(this.#call.stream.descriptor), 'the output', log.sourceSet.sources);
      await this.#forward?.catchUp(log, (missed) => this.#writeEntries(missed, { ...options, follow: false }));
      await (options.count ? this.#writeCount(log) : this.#writeEntries(log, options));
    } finally {
      this.#forward?.close();
    }
  }

  async #writeCount(log: OpenedLog): Promise<void> {
    const { out } = this.#options;
    const line = Buffer.from(`${await countSlice(log, this.#options, this.#call)}\n`);
    if (out === undefined) await this.#call.stream.write(line);
    else await saveBytes(out, { sources: log.sourceSet.sources, signal: this.#call.signal }, (sink) => sink(line));
  }

  async #writeEntries(log: OpenedLog, options: ExportOptions): Promise<void> {
    const { output, out, bom, redact, follow: follows } = options;
    const { sourceSet } = log;
    const call = this.#call;
    const forward = this.#forward;
    const reader: SliceReader = {
      showsFields: output !== 'raw' || forward !== undefined,
      copiesBytes: copiesBytes(output, options) && !forward,
      isLive:
        follows || sourceSet.streams.some(({ isRunning, spool }) => isRunning || spool.size > spool.file.extent.size),
      resume: forward && ((parts) => forward.resume(sourceSet, parts)),
    };
    const { batches, steps } = await selectSlice(log, options, reader, call);
    const writing = { bom, steps, redact, withSource: options.withSource, redactionRules: this.#redactionRules };
    if (forward) {
      await forward.send(batches, writing);
    } else if (out === undefined) {
      await writeSlice(batches, output as StreamFormat, call.stream.write, call.signal, writing);
    } else {
      const saving = { ...writing, format: output, follows, sources: sourceSet.sources, signal: call.signal };
      call.onSaved(out, (await saveSlice(batches, out, saving)).entries);
    }
    if (redact) (await import('../log/redaction-options.ts')).takeRedactionWarnings().forEach(call.onWarning);
  }
}
