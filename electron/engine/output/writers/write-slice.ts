import type { OutputFormat } from '../../../../shared/api/export-model.ts';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import type { RedactionRules } from '../../../../shared/redact/user-rules.ts';
import { countEntries } from '../../core/scan/matches.ts';
import type { Batch, Batches } from '../../query/select/batch.ts';
import { Output, type Sink } from './output.ts';
import { entryReader, type EntryReader, type EntryStep } from '../../query/select/read-entries.ts';
import { jsonlWriter } from './write-jsonl.ts';
import { rawWriter } from './write-raw.ts';

export type BatchWriter = (batch: Batch) => Promise<void>;

/** The output formats that are a stream of bytes. */
export type StreamFormat = Exclude<OutputFormat, 'sqlite'>;

export interface WriteOptions {
  /** Applied in this order, in the formats that parse entries. */
  steps?: readonly EntryStep[];
  /** Masks addresses, users and secrets, after the steps. */
  redact?: boolean;
  /** The user's own names and expressions; by default the stored ones. */
  redactionRules?: RedactionRules;
  /** Starts CSV with a byte-order mark, without which Excel reads it in the system's legacy encoding. */
  bom?: boolean;
  /** Starts each line of raw output with the name of its source. */
  withSource?: boolean;
}

/** Whether only bytes are copied, so that adjacent entries may come as one row. */
export const copiesBytes = (format: OutputFormat, { redact, withSource }: WriteOptions): boolean =>
  format === 'raw' && !redact && !withSource;

export async function readerFor(options: WriteOptions, format?: OutputFormat): Promise<EntryReader> {
  const { steps = [], redact, redactionRules } = options;
  if (!redact) return entryReader(steps);
  const rules = redactionRules ?? (await (await import('../redaction/redaction-rules.ts')).loadRedactionRules());
  const { maskingReader } = await import('../redaction/redaction.ts');
  return maskingReader(entryReader(steps), rules, format === 'raw' ? 'raw text' : 'all');
}

/** Buffered output is flushed when the next batch takes this long. */
const FLUSH_MILLISECONDS = 20;

/** Gives every batch to `write`, and returns the number of entries. `flush` runs whenever a batch is slow to come. */
export async function drainBatches(batches: Batches, write: BatchWriter, flush: () => Promise<void>): Promise<number> {
  let entries = 0;
  let onLate = (): void => {};
  let timer: NodeJS.Timeout | undefined;
  try {
    for (;;) {
      const pending = batches.next();
      const isLate = await new Promise<boolean>((resolve) => {
        onLate = () => resolve(true);
        timer ??= setTimeout(() => {
          timer = undefined;
          onLate();
        }, FLUSH_MILLISECONDS);
        pending.then(
          () => resolve(false),
          () => resolve(false),
        );
      });
      if (isLate) await flush();
      const next = await pending;
      if (next.done) return entries;
      await write(next.value);
      entries += countEntries(next.value.matches) - (next.value.emittedUntil === undefined ? 0 : 1);
    }
  } finally {
    clearTimeout(timer);
    void batches.return(undefined).catch(() => {});
  }
}

async function writerFor(format: 'raw' | 'jsonl', output: Output, options: WriteOptions): Promise<BatchWriter> {
  if (copiesBytes(format, options)) return rawWriter(output);
  const read = await readerFor(options, format);
  if (format === 'jsonl') return jsonlWriter(output, read);
  const { textWriter } = await import('./write-text.ts');
  return textWriter(output, options.withSource ? (await import('./source-prefix.ts')).withSourcePrefix(read) : read);
}

export async function writeSlice(
  batches: Batches,
  format: StreamFormat,
  sink: Sink,
  signal: AbortSignal,
  options: WriteOptions = {},
): Promise<{ entries: number; bytes: number }> {
  const output = new Output((bytes) => {
    throwIfCancelled(signal);
    return sink(bytes);
  });
  async function writeEntries(): Promise<number> {
    if (format === 'csv')
      return (await import('./write-csv.ts')).writeCsv(batches, output, await readerFor(options), signal, options.bom);
    if (format === 'parquet')
      return (await import('./write-parquet.ts')).writeParquet(batches, output, await readerFor(options), signal);
    return drainBatches(batches, await writerFor(format, output, options), () => output.flush());
  }
  const entries = await writeEntries();
  await output.flush();
  return { entries, bytes: output.length };
}
