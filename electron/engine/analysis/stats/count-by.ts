import type { FieldValue } from '../../../../shared/entry/entry.ts';
import type { NumberSummary } from '../../../../shared/api/stats-model.ts';
import { fixParts, runOver } from '../../query/select/parts.ts';
import type { Selection } from '../../query/select/select-entries.ts';
import { GroupNumbers } from './group-numbers.ts';
import { NumberReader } from './number-reader.ts';
import { ValueCounter, type Capacity } from './value-counter.ts';
import { valueAt } from './value-table.ts';
import type { ValuesWork } from './values-task.ts';

export interface CountRequest {
  by: string;
  of?: string;
  top?: number;
  /** If set, the field `pattern` is the one of these that the message matches. */
  patterns?: readonly string[];
  capacity?: Capacity & { numberSlots: number };
}

export interface ValueRow {
  value: FieldValue;
  /** Always exact. */
  count: number;
  numbers: NumberSummary | null;
  /** Whether a value that is not listed may be more frequent, or the percentiles are rounded. */
  approximate: boolean;
}

export interface Counts {
  entries: number;
  /** The entries that have the field. */
  counted: number;
  hasNumbers: boolean;
  /** What kinds of number the field `of` has, and their unit. */
  measured: NumberReader;
  arePercentilesExact: boolean;
  /** Set when there were too many values to keep: their estimated number, and the highest count of a dropped one. */
  overflow: { distinct: number; floor: number } | null;
  /** Largest first. Each call starts from the top. */
  rows(): Iterable<ValueRow>;
}

const MEGABYTE = 1024 * 1024;
/** With workers, results on their way and the sort, these keep a command under 400 MB. */
const CAPACITY = { values: 2 ** 21, bytes: 48 * MEGABYTE, numberSlots: 0 };
const CAPACITY_WITH_NUMBERS = { values: 2 ** 18, bytes: 24 * MEGABYTE, numberSlots: 2 ** 20 };
/** When values were dropped, at least this many are listed, even if others may be as frequent. */
const MIN_ROWS = 100;

/**
 * Counts the selected entries by a field. If the counts do not fit in memory, further passes make them exact: one if
 * values were dropped, and one if numbers were rounded. `onPass` is called before each pass.
 */
export async function countBy(selection: Selection, request: CountRequest, onPass = (): void => {}): Promise<Counts> {
  const { by, of, patterns, top = Infinity, capacity = of === undefined ? CAPACITY : CAPACITY_WITH_NUMBERS } = request;
  const fixed = { ...selection, parts: fixParts(selection.parts) };
  const work: ValuesWork = { kind: 'values', filter: selection.filter, fields: [by], of, patterns };
  const counter = new ValueCounter(capacity);
  let numbers = new GroupNumbers(capacity.numberSlots);
  const measured = new NumberReader(of ?? '');
  let entries = 0;
  let hasNumbers = false;

  async function pass(isRecount: boolean): Promise<void> {
    onPass();
    entries = 0;
    if (isRecount) counter.startRecount();
    for await (const result of runOver(fixed, () => work)) {
      const { columns, pairs } = result;
      const indexes = pairs.length > 0 ? new Int32Array(columns[0]!.size) : undefined;
      entries += result.entries;
      hasNumbers ||= pairs.length > 0;
      for (const kind of result.kinds) measured.kinds.add(kind);
      counter.add(columns[0]!, indexes);
      if (!indexes || (counter.floor > 0 && !isRecount)) continue;
      for (let at = 0; at < pairs.length; at += 2) {
        const group = indexes[pairs[at]!]!;
        if (group >= 0) numbers.add(group, pairs[at + 1]!);
      }
    }
  }

  await pass(false);
  if (counter.floor > 0) {
    numbers = new GroupNumbers(capacity.numberSlots);
    await pass(true);
  }
  if (!numbers.isExact) {
    numbers = numbers.refined();
    await pass(true);
  }

  const { table, floor } = counter;
  const certain = table.counts.subarray(0, table.size).reduce((sum, count) => sum + Number(count > floor), 0);
  const order = table.top(Number.isFinite(top) ? top : Math.max(certain, MIN_ROWS));
  const summarise = numbers.summariser();
  return {
    entries,
    counted: counter.total,
    hasNumbers,
    measured,
    arePercentilesExact: numbers.isExact,
    overflow: floor > 0 ? { distinct: counter.distinct, floor } : null,
    *rows() {
      for (const index of order) {
        const count = table.counts[index]!;
        const approximate = count <= floor || !numbers.isExact;
        yield { value: valueAt(table, index), count, numbers: hasNumbers ? summarise(index) : null, approximate };
      }
    },
  };
}
