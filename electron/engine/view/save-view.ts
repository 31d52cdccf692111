import { OUTPUT_FORMS, type ExportWishes, type RedactionPreview } from '../../../shared/api/export-model.ts';
import type { Run, SavedSlice } from '../../../shared/api/model.ts';
import { KerfError } from '../../../shared/errors.ts';
import type { CallContext } from '../call-context.ts';
import { saveSlice } from '../export/save-slice.ts';
import type { Batches } from '../slice/batch.ts';
import type { Sink } from '../slice/output.ts';
import { holdingFiles, reportingShare } from '../slice/parts.ts';
import { selectEntries } from '../slice/select-entries.ts';
import { copiesBytes, writeSlice } from '../slice/write-slice.ts';
import type { Source } from '../source/source.ts';
import type { View } from './view.ts';

const MOST_COPIED_MEGABYTES = 16;

function withBatches<T>(
  view: View,
  run: Run | undefined,
  joins: boolean,
  { signal, onProgress }: CallContext,
  take: (batches: Batches) => Promise<T>,
): Promise<T> {
  const parts = view.parts(run);
  const onBytes = reportingShare(parts, (done) => onProgress({ done }));
  return holdingFiles(parts, () => take(selectEntries({ parts, filter: view.filter, joins, signal, onBytes })));
}

export async function saveView(
  view: View,
  { run, path, form = 'raw', bom, redact }: { run?: Run; path: string } & ExportWishes,
  sources: Source[],
  context: CallContext,
): Promise<SavedSlice> {
  const { signal } = context;
  if (!OUTPUT_FORMS.includes(form)) throw new KerfError('usage', `Save as one of ${OUTPUT_FORMS.join(', ')}.`);
  await view.log.whenUnpacked(signal, () => context.onProgress({ done: 0 }));
  view.log.gathering.ignore(path);
  const save = (batches: Batches) => saveSlice(batches, path, { form, bom, redact, sources, signal });
  return { path, ...(await withBatches(view, run, copiesBytes(form, { redact }), context, save)) };
}

export async function previewView(view: View, run: Run | undefined, context: CallContext): Promise<RedactionPreview> {
  const { previewRedaction } = await import('../export/preview-redaction.ts');
  return withBatches(view, run, false, context, previewRedaction);
}

export async function copyView(view: View, run: Run, context: CallContext): Promise<{ text: string; entries: number }> {
  const pieces: Buffer[] = [];
  let length = 0;
  const gather: Sink = async (bytes) => {
    length += bytes.length;
    if (length > MOST_COPIED_MEGABYTES * 1024 * 1024) {
      throw new KerfError(
        'failure',
        `The selection is over ${MOST_COPIED_MEGABYTES} MB, too much for the clipboard. Use Save slice instead.`,
      );
    }
    pieces.push(Buffer.from(bytes));
  };
  const { entries } = await withBatches(view, run, true, context, (batches) =>
    writeSlice(batches, 'raw', gather, context.signal),
  );
  return { text: Buffer.concat(pieces).toString(), entries };
}
