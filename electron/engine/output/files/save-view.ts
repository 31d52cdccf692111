import { resolve } from 'node:path';
import type { ExportOptions, RedactionPreview } from '../../../../shared/api/export-model.ts';
import type { CursorRange, SavedSlice } from '../../../../shared/api/model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import type { CallContext } from '../../io/async/call-context.ts';
import { saveSlice } from './save-slice.ts';
import type { Batches } from '../../query/select/batch.ts';
import type { Sink } from '../writers/output.ts';
import { holdingFiles, reportingShare } from '../../query/select/parts.ts';
import { selectEntries } from '../../query/select/select-entries.ts';
import { copiesBytes, writeSlice } from '../writers/write-slice.ts';
import type { Source } from '../../core/source/source.ts';
import type { View } from '../../query/view/view.ts';

const MAX_COPIED_MEGABYTES = 16;

export function withBatches<T>(
  view: View,
  run: CursorRange | undefined,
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
  {
    run,
    path,
    form: format = 'raw',
    bom,
    redact,
    withSource,
    sort,
  }: { run?: CursorRange; path: string } & ExportOptions,
  sources: Source[],
  context: CallContext,
): Promise<SavedSlice> {
  const { signal } = context;
  await view.log.whenDecompressed(signal, () => context.onProgress({ done: 0 }));
  view.log.sourceSet.ignore(resolve(path));
  const save = (batches: Batches) => saveSlice(batches, path, { format, bom, redact, withSource, sources, signal });
  if (sort) {
    const { sortedBatchesOf } = await import('../../analysis/sort/sort-view.ts');
    const parts = view.parts(run);
    return { path, ...(await holdingFiles(parts, () => save(sortedBatchesOf(view, parts, sort, context)))) };
  }
  return { path, ...(await withBatches(view, run, copiesBytes(format, { redact, withSource }), context, save)) };
}

export async function previewView(
  view: View,
  run: CursorRange | undefined,
  context: CallContext,
): Promise<RedactionPreview> {
  const { previewRedaction } = await import('../redaction/preview-redaction.ts');
  return withBatches(view, run, false, context, previewRedaction);
}

export async function copyView(
  view: View,
  run: CursorRange | undefined,
  context: CallContext,
): Promise<{ text: string; entries: number }> {
  const pieces: Buffer[] = [];
  let length = 0;
  const collect: Sink = async (bytes) => {
    length += bytes.length;
    if (length > MAX_COPIED_MEGABYTES * 1024 * 1024) {
      throw new KerfError(
        'failure',
        `The selection is over ${MAX_COPIED_MEGABYTES} MB, too much for the clipboard. Use Save slice instead.`,
      );
    }
    pieces.push(Buffer.from(bytes));
  };
  const { entries } = await withBatches(view, run, true, context, (batches) =>
    writeSlice(batches, 'raw', collect, context.signal),
  );
  return { text: Buffer.concat(pieces).toString(), entries };
}
