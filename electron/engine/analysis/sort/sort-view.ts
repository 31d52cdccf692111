// The window's sort. Its first rows take one pass and no disk; the whole sort is made only when a later row is read.
import type { Sort, SortedPage, SortedRequest } from '../../../../shared/api/sort-model.ts';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import type { CallContext } from '../../io/async/call-context.ts';
import { LatestCall } from '../../io/async/latest-call.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import type { Batches } from '../../query/select/batch.ts';
import { holdingFiles, reportingShare, type FixedPart } from '../../query/select/parts.ts';
import { selectEntries, type Part } from '../../query/select/select-entries.ts';
import { readHits } from '../../query/view/read-page.ts';
import type { View } from '../../query/view/view.ts';
import { EntrySort, hitAt, type SortedHit } from './entry-sort.ts';
import { RowSpool, type StoredChunk } from './external-sort.ts';
import type { KeyCounts } from './key-reader.ts';
import type { SortRows } from './sort-rows.ts';
import { sortedBatches } from './sorted-batches.ts';

const TOP_ROWS = 2000;
/** The share of a whole sort's progress that is the pass over the log. */
const PASS_SHARE = 0.8;

interface Ranking {
  parts: FixedPart[];
  counts: KeyCounts;
  /** Whether it has all the entries, and not only the first. */
  isWhole: boolean;
  chunks: (SortRows | StoredChunk)[];
  spool: RowSpool | null;
}

/** Context is not sorted: it has no neighbours there. */
const sortedParts = (view: View, parts: Part[]): Part[] =>
  view.grouping ? parts : parts.map((part) => ({ ...part, rows: undefined }));

function addEntries(view: View, sorting: EntrySort, signal: AbortSignal, onBytes: (bytes: number) => void) {
  // The pool's sort reads each part whole, so a selection of separate rows is read here.
  if (!view.grouping && !sorting.parts.some(({ ranges }) => ranges)) return sorting.addPassing();
  return sorting.addBatches(selectEntries({ parts: sorting.parts, filter: view.filter, signal, onBytes }));
}

/** These parts of a view in sorted order, for saving. */
export async function* sortedBatchesOf(
  view: View,
  parts: Part[],
  sort: Sort,
  { signal, onProgress }: CallContext,
): Batches {
  const onBytes = reportingShare(parts, (done) => onProgress({ done: done / 2 }));
  const sorting = new EntrySort({ parts: sortedParts(view, parts), filter: view.filter, signal, onBytes }, sort);
  try {
    await addEntries(view, sorting, signal, onBytes);
    yield* sortedBatches(sorting, (rows) => onProgress({ done: (1 + rows / sorting.total) / 2 }));
  } finally {
    sorting.close();
  }
}

async function rank(view: View, parts: Part[], sort: Sort, limit: number, context: CallContext): Promise<Ranking> {
  const { signal, onProgress } = context;
  const passShare = limit === Infinity ? PASS_SHARE : 1;
  const onBytes = reportingShare(parts, (done) => onProgress({ done: done * passShare }));
  const sorting = new EntrySort({ parts, filter: view.filter, signal, onBytes }, sort, limit);
  let spool: RowSpool | null = null;
  try {
    await holdingFiles(parts, () => addEntries(view, sorting, signal, onBytes));
    if (limit === Infinity) spool = new RowSpool();
    const chunks: Ranking['chunks'] = [];
    let done = 0;
    for await (const chunk of sorting.chunks()) {
      chunks.push(spool ? spool.write(chunk) : chunk);
      onProgress({ done: passShare + ((1 - passShare) * (done += chunk.length)) / sorting.total });
    }
    return { parts: sorting.parts, counts: sorting.keys.counts, isWhole: sorting.total <= limit, chunks, spool };
  } catch (error) {
    spool?.close();
    throw error;
  } finally {
    sorting.close();
  }
}

function hitsIn({ chunks, spool, parts }: Ranking, from: number, until: number): SortedHit[] {
  const hits: SortedHit[] = [];
  for (let index = 0, first = 0; index < chunks.length && first < until; first += chunks[index++]!.length) {
    const chunk = chunks[index]!;
    if (first + chunk.length <= from) continue;
    const rows = 'cells' in chunk ? chunk : spool!.read(chunk);
    for (let row = Math.max(0, from - first); row < Math.min(rows.length, until - first); row++)
      hits.push(hitAt(rows, row, parts));
  }
  return hits;
}

/** A view's latest sort. A newer request cancels one that is still sorting. */
export class ViewSort {
  readonly #view: View;
  readonly #newest = new LatestCall();
  #kept: { key: string; ranking: Ranking } | null = null;

  constructor(view: View) {
    this.#view = view;
  }

  read(request: SortedRequest, context: CallContext): Promise<SortedPage> {
    return this.#newest.run(context.signal, (signal) => this.#read(request, { ...context, signal }));
  }

  close(): void {
    this.#newest.cancel();
    this.#keep(null);
  }

  async #read({ sort, from, count, snapshot }: SortedRequest, context: CallContext): Promise<SortedPage> {
    const view = this.#view;
    await view.log.whenDecompressed(context.signal, () => context.onProgress({ done: 0 }));
    const key = JSON.stringify([sort.field, sort.descending, snapshot, view.log.generation]);
    const needsWhole = from + count > TOP_ROWS;
    let ranking = this.#kept?.key === key ? this.#kept.ranking : null;
    if (!ranking || (needsWhole && !ranking.isWhole)) {
      const parts = ranking?.parts ?? sortedParts(view, view.parts());
      ranking = await rank(view, parts, sort, needsWhole ? Infinity : TOP_ROWS, context);
      if (context.signal.aborted) ranking.spool?.close();
      throwIfCancelled(context.signal);
      this.#keep({ key, ranking });
    }
    const hits = hitsIn(ranking, from, from + count);
    const rows = await timeSliced(() => {
      view.throwIfClosed();
      return readHits(view, hits);
    }, context.signal);
    const [numbers, texts, missing] = ranking.counts;
    return { rows, total: numbers + texts + missing, numbers, missing };
  }

  #keep(kept: { key: string; ranking: Ranking } | null): void {
    this.#kept?.ranking.spool?.close();
    this.#kept = kept;
  }
}
