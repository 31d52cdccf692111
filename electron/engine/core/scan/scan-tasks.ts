// The pool's tasks that apply a filter to a byte range.
import { blockCount, forEachBlock, type CancelFlag } from '../pool/for-each-block.ts';
import type { Task, Work } from '../pool/task.ts';
import type { Filter } from './filter.ts';
import { MatchList, type Matches } from './matches.ts';
import { scannerFor } from './scanner.ts';

/** Gives the number of matching entries in each block. */
export interface CountWork extends Work<Float64Array> {
  kind: 'count';
  filter: Filter;
}

export interface ListWork extends Work<Matches> {
  kind: 'list';
  filter: Filter;
  /** Whether adjacent entries may come as one row. */
  joins: boolean;
}

export function runCount(task: Task<CountWork>, cancelled: CancelFlag | null = null): Float64Array {
  const { spec } = task;
  const scanner = scannerFor(spec, task.filter);
  const counts = new Float64Array(blockCount(task));
  forEachBlock(task, cancelled, scanner.needsTimeout, (index, from, until) =>
    scanner.count(spec, from, until, counts, index),
  );
  return counts;
}

const list = new MatchList();

export function runList(task: Task<ListWork>, cancelled: CancelFlag | null = null): Matches {
  const { spec } = task;
  const scanner = scannerFor(spec, task.filter);
  list.begin(task.joins);
  forEachBlock(task, cancelled, scanner.needsTimeout, (_index, from, until) =>
    scanner.scan(spec, from, until, (entry) => list.add(entry)),
  );
  return list.finish();
}
