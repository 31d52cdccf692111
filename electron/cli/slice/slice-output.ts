// Where the entries of `kerf slice` go.
import { resolve } from 'node:path';
import type { OutputFormat } from '../../../shared/api/export-model.ts';
import type { RedactionRules } from '../../../shared/redact/user-rules.ts';
import { counted } from '../../../shared/text/describe-count.ts';
import { saveBytes, saveSlice } from '../../engine/output/files/save-slice.ts';
import type { SourceSet } from '../../engine/sources/source-set/source-set.ts';
import type { Batches } from '../../engine/query/select/batch.ts';
import { refuseSource } from '../../engine/output/files/save-file.ts';
import type { EntryStep } from '../../engine/query/select/read-entries.ts';
import { drainBatches, writeSlice, type StreamFormat } from '../../engine/output/writers/write-slice.ts';
import { statsOf } from '../../engine/io/system/file-identity.ts';
import { cancelOnSignals } from '../terminal/stop-signal.ts';
import { complain, warn, writeOut } from '../terminal/terminal.ts';
import type { Forward, ForwardFlags } from './forward.ts';
import type { RedactionFlags } from './redaction-flags.ts';

export interface OutputFlags extends ForwardFlags, RedactionFlags {
  /** Made from `--to` and its companions. */
  forward?: Forward;
  output: OutputFormat;
  out?: string;
  bom?: boolean;
  redact?: boolean;
  /** Made from the stored rules and the flags. */
  redactionRules?: RedactionRules;
  count?: boolean;
  follow?: boolean;
}

/** Call before the work begins. */
export function prepareOutput(sourceSet: SourceSet, { out, follow, to }: OutputFlags, work: AbortController): void {
  if (to) return cancelOnSignals(work);
  if (out === undefined) return refuseSource(statsOf(1), 'the output', sourceSet.sources);
  if (!follow) cancelOnSignals(work);
  sourceSet.ignore(resolve(out));
}

export async function outputCount(count: number, { sources }: SourceSet, { out }: OutputFlags): Promise<void> {
  const line = Buffer.from(`${count}\n`);
  await (out === undefined ? writeOut(line) : saveBytes(out, { sources }, (sink) => sink(line)));
}

/** A person would otherwise learn only on opening the file that nothing matched. */
function reportSaved(path: string, { entries }: { entries: number }): void {
  if (process.stderr.isTTY) complain(`${counted(entries, 'entry', 'entries')} saved in ${path}`);
}

export async function outputEntries(
  batches: Batches,
  sourceSet: SourceSet,
  flags: OutputFlags,
  signal: AbortSignal,
  steps?: readonly EntryStep[],
): Promise<void> {
  const { output: form, out, bom, redact, redactionRules, follow: follows } = flags;
  const nothing = async (): Promise<void> => {};
  if (flags.count) return outputCount(await drainBatches(batches, nothing, nothing), sourceSet, flags);
  if (flags.forward) await flags.forward.send(batches, { steps, redact, redactionRules });
  else if (out === undefined)
    await writeSlice(batches, form as StreamFormat, writeOut, signal, { bom, steps, redact, redactionRules });
  else
    reportSaved(
      out,
      await saveSlice(batches, out, {
        form,
        bom,
        steps,
        redact,
        redactionRules,
        follows,
        sources: sourceSet.sources,
        signal,
      }),
    );
  if (redact) (await import('../../engine/io/system/stored-file.ts')).takeStoreWarnings().forEach(warn);
}
