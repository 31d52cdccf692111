import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { MAX_COUNTED_FIELDS, type FieldCounts } from '../../../../shared/api/stats-model.ts';
import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import type { CallContext } from '../../io/async/call-context.ts';
import type { GroupedSource } from '../../query/groups/grouped-source.ts';
import { runInOrder } from '../../core/source/run-in-order.ts';
import type { SourceView } from '../../query/log/source-view.ts';
import type { View } from '../../query/view/view.ts';
import { countInGroups } from './count-in-groups.ts';
import { FieldTally } from './field-tally.ts';
import { partialResults } from '../../io/async/partial-results.ts';
import { LatestCall } from '../../io/async/latest-call.ts';
import type { ValuesWork } from './values-task.ts';

/** The counts of a view's fields. They are kept between calls, so each call reads only what the last one had not. */
class ViewFields {
  readonly newest = new LatestCall();

  readonly #view: View;
  #tallies: FieldTally[] = [];
  /** The sources as they were counted. The view replaces one when its entries are read differently. */
  #sources: SourceView[] = [];
  /** The source spec from which each tally's trailing entries were read. */
  readonly #endSpecs = new WeakMap<object, SourceSpec>();

  constructor(view: View) {
    this.#view = view;
  }

  async count(names: string[], context: CallContext): Promise<FieldCounts[]> {
    const view = this.#view;
    // A new entry can make an old group match, so no count of a grouped view is final.
    const isValid = !view.grouping && this.#sources.every((source, slot) => view.sources[slot] === source);
    const kept = isValid ? this.#tallies : [];
    const sources = (this.#sources = [...view.sources]);
    const tallies = (this.#tallies = names.map(
      (name) => kept.find((old) => old.name === name) ?? new FieldTally(name),
    ));
    const describe = (): FieldCounts[] => tallies.map((tally) => tally.describe());
    const report = partialResults(context, () => ({ done: this.#share(), soFar: describe() }));
    if (view.grouping) await countInGroups(sources as GroupedSource[], tallies, context.signal, report);
    else
      for (const [slot, { isHidden }] of sources.entries())
        if (!isHidden) await this.#catchUp(slot, context.signal, report);
    return describe();
  }

  #share(): number {
    let done = 0;
    let all = 0;
    for (const [slot, { source, isHidden }] of this.#sources.entries()) {
      if (isHidden) continue;
      for (const { reached } of this.#tallies) done += reached[slot] ?? 0;
      all += source.size * this.#tallies.length;
    }
    return all === 0 ? 1 : Math.min(1, done / all);
  }

  #workFor(tallies: FieldTally[]): ValuesWork {
    return { kind: 'values', filter: this.#view.filter, fields: tallies.map(({ name }) => name) };
  }

  async #catchUp(slot: number, signal: AbortSignal, report: () => void): Promise<void> {
    const sourceView = this.#sources[slot]!;
    const { source } = sourceView;
    const [spec, stableNow] = await timeSliced(() => [source.spec, source.finder.stableOffset()] as const, signal);
    throwIfCancelled(signal);
    const tallies = this.#tallies.filter(({ ends }) => !ends[slot] || this.#endSpecs.get(ends[slot]) !== spec);
    if (tallies.length === 0) return;
    const offsetOf = ({ reached }: FieldTally): number => Math.max(reached[slot] ?? 0, spec.extent.start);
    const stableUntil = Math.max(stableNow, ...tallies.map(offsetOf));
    for (const { ends } of tallies) ends[slot] = undefined;

    // The fields that are furthest behind are read first; once they catch up with others, all are read in one pass.
    const stops = [...new Set([...tallies.map(offsetOf), stableUntil])].sort((a, b) => a - b);
    for (const [index, until] of stops.slice(1).entries()) {
      const from = stops[index]!;
      const group = tallies.filter((tally) => offsetOf(tally) === from);
      // Byte progress is reported in order, just before each result, so this is where the results so far end.
      let reached = from;
      const onBytes = (bytes: number): void => void (reached += bytes);
      const pass = { signal, spec, from, until, onBytes, skips: (block: number) => sourceView.isEmpty(block) };
      for await (const { entries, columns } of runInOrder(source, this.#workFor(group), pass)) {
        throwIfCancelled(signal);
        for (const [column, tally] of group.entries()) {
          tally.add({ entries, values: columns[column]! });
          tally.reached[slot] = reached;
        }
        report();
      }
      throwIfCancelled(signal);
      for (const tally of group) tally.reached[slot] = until;
    }

    const work = this.#workFor(tallies);
    const { entries, columns } = await source.tasks.run(work, stableUntil, spec.extent.size, signal, 'urgent', spec);
    throwIfCancelled(signal);
    for (const [column, { ends }] of tallies.entries())
      this.#endSpecs.set((ends[slot] = { entries, values: columns[column]! }), spec);
    report();
  }
}

const ofViews = new WeakMap<View, ViewFields>();

export function countFields(view: View, fields: string[], context: CallContext): Promise<FieldCounts[]> {
  if (fields.length > MAX_COUNTED_FIELDS)
    throw new KerfError('usage', `At most ${MAX_COUNTED_FIELDS} fields are counted at once. Close some.`);
  const counts = ofViews.get(view) ?? new ViewFields(view);
  ofViews.set(view, counts);
  return counts.newest.run(context.signal, (signal) => counts.count([...new Set(fields)], { ...context, signal }));
}
