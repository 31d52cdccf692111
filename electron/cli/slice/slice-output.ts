// Where the entries of `kerf slice` go.
import { resolve } from 'node:path';
import type { OutputForm } from '../../../shared/api/export-model.ts';
import type { RedactionRules } from '../../../shared/redact/user-rules.ts';
import { counted } from '../../../shared/text/describe-count.ts';
import { saveBytes, saveSlice } from '../../engine/export/save-slice.ts';
import type { Gathering } from '../../engine/gather/gathering.ts';
import type { Batches } from '../../engine/slice/batch.ts';
import { refuseSource } from '../../engine/slice/save-file.ts';
import type { EntryStep } from '../../engine/slice/slice-entries.ts';
import { drainBatches, writeSlice, type StreamForm } from '../../engine/slice/write-slice.ts';
import { statsOf } from '../../engine/source/file-identity.ts';
import { cancelOnSignals } from '../stop-signal.ts';
import { complain, warn, writeOut } from '../terminal.ts';
import type { Forward, ForwardFlags } from './forward.ts';
import type { RedactionFlags } from './redaction-flags.ts';

export interface OutputFlags extends ForwardFlags, RedactionFlags {
  /** Made from `--to` and its companions. */
  forward?: Forward;
  output: OutputForm;
  out?: string;
  bom?: boolean;
  redact?: boolean;
  /** Made from the stored rules and the flags. */
  redactionRules?: RedactionRules;
  count?: boolean;
  follow?: boolean;
}

/** Call before the work begins. */
export function prepareOutput(gathering: Gathering, { out, follow, to }: OutputFlags, work: AbortController): void {
  if (to) return cancelOnSignals(work);
  if (out === undefined) return refuseSource(statsOf(1), 'the output', gathering.sources);
  if (!follow) cancelOnSignals(work);
  gathering.ignore(resolve(out));
}

export async function outputCount(count: number, { sources }: Gathering, { out }: OutputFlags): Promise<void> {
  const line = Buffer.from(`${count}\n`);
  await (out === undefined ? writeOut(line) : saveBytes(out, { sources }, (sink) => sink(line)));
}

/** A person would otherwise learn only on opening the file that nothing matched. */
function reportSaved(path: string, { entries }: { entries: number }): void {
  if (process.stderr.isTTY) complain(`${counted(entries, 'entry', 'entries')} saved in ${path}`);
}

export async function outputEntries(
  batches: Batches,
  gathering: Gathering,
  flags: OutputFlags,
  signal: AbortSignal,
  steps?: readonly EntryStep[],
): Promise<void> {
  const { output: form, out, bom, redact, redactionRules, follow: follows } = flags;
  const nothing = async (): Promise<void> => {};
  if (flags.count) return outputCount(await drainBatches(batches, nothing, nothing), gathering, flags);
  if (flags.forward) await flags.forward.send(batches, { steps, redact, redactionRules });
  else if (out === undefined)
    await writeSlice(batches, form as StreamForm, writeOut, signal, { bom, steps, redact, redactionRules });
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
        sources: gathering.sources,
        signal,
      }),
    );
  if (redact) (await import('../../engine/store/stored-file.ts')).takeStoreWarnings().forEach(warn);
}
