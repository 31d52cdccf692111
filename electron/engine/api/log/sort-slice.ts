// The option `sort`.
import { PATTERN_FIELD } from '../../../../shared/patterns/placeholders.ts';
import { nearestField } from '../../../../shared/query/nearest-field.ts';
import { describeCount } from '../../../../shared/text/describe-count.ts';
import { createWarning } from '../../../../shared/warning.ts';
import { EntrySort } from '../../analysis/sort/entry-sort.ts';
import { sortedBatches } from '../../analysis/sort/sorted-batches.ts';
import { sampledFieldNames, suggestField } from '../../query/log/query-check.ts';
import type { Batches } from '../../query/select/batch.ts';
import type { EntryStep } from '../../query/select/read-entries.ts';
import { bytesOfParts, selectEntries, type Selection } from '../../query/select/select-entries.ts';
import { startFractionStage, type Call } from './call.ts';
import type { SliceOptions } from './options.ts';
import { warnOfUnits } from './unit-warnings.ts';

async function warnOfKeys({ keys, total, parts }: EntrySort, field: string, call: Call): Promise<void> {
  const [numbers, texts, missing] = keys.counts;
  const sources = parts.map(({ source }) => source);
  if (total > 0 && missing === total) {
    const names = await sampledFieldNames(sources, call.signal);
    const isKnown = names.includes(field) || field === 'time';
    const problem = `No selected entry has the field ${field}, so they stay in the log's order.`;
    const message = isKnown ? problem : `${problem} ${suggestField(field, names)}`;
    const nearest = isKnown ? undefined : nearestField(field, names)?.name;
    call.onWarning(createWarning('field-unknown', message, { field, nearest }));
  } else if (texts > 0 && numbers >= texts) {
    const message = `${describeCount(texts)} of the values of ${field} are not numbers, and come after those that are.`;
    call.onWarning(createWarning('field-mixed', message, { field, entries: texts }));
  }
  if (field !== 'time' && field !== 'level' && numbers >= texts) await warnOfUnits(keys.numbers, field, sources, call);
}

async function addEntries(
  sorting: EntrySort,
  selection: Selection,
  options: SliceOptions,
  steps: readonly EntryStep[] | undefined,
  call: Call,
): Promise<void> {
  const all = { ...selection, parts: sorting.parts, tail: undefined, joins: false };
  const isByPattern = options.patterns && options.sort === PATTERN_FIELD;
  if (options.groupBy) {
    const { relatedEntries } = await import('./related-entries.ts');
    const groups = relatedEntries(all, { ...options, head: undefined }, null, call);
    return sorting.addBatches(groups, isByPattern ? steps : undefined);
  }
  return isByPattern ? sorting.addBatches(selectEntries(all), steps) : sorting.addPassing();
}

/** `head` and `tail` count in the sorted order. */
export async function* sortSlice(
  selection: Selection,
  options: SliceOptions & { sort: string },
  steps: readonly EntryStep[] | undefined,
  call: Call,
): Batches {
  const { sort: field, desc: descending = false, head = Infinity, tail } = options;
  if (head === 0 || tail === 0) return;
  const sorting = new EntrySort(selection, { field, descending }, head);
  try {
    await addEntries(sorting, selection, options, steps, call);
    await warnOfKeys(sorting, field, call);
    const report = startFractionStage(call, 'sorting', bytesOfParts(sorting.parts));
    const skipped = tail === undefined ? 0 : sorting.total - tail;
    yield* sortedBatches(sorting, (rows) => report(rows / Math.min(head, sorting.total)), skipped);
  } finally {
    sorting.close();
  }
}
