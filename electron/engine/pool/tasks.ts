// The work that any thread can do on a stretch of a source.
import { SUMMARY_LENGTH } from '../blocks/block-summary.ts';
import { parserFor } from '../blocks/parser-cache.ts';
import { summarise } from '../blocks/summarise.ts';
import type { Filter } from '../scan/filter.ts';
import { MatchList } from '../scan/matches.ts';
import { scannerFor } from '../scan/scanner.ts';
import { LAZY_KINDS, type LazyKind, type LazyResult, type LazyWork } from './lazy-kinds.ts';
import { blockCount, forEachBlock, type CancelFlag, type Stretch } from './stretch.ts';

/** What every thread can do from its start. Each gives one array of doubles. */
type BasicWork =
  /** Gives a summary for each block. */
  | { kind: 'index' }
  /** Gives the number of passing entries for each block. */
  | { kind: 'count'; filter: Filter }
  /** Gives `Matches`. */
  | { kind: 'list'; filter: Filter; joins: boolean };

export type Work = BasicWork | LazyWork;
export type Task = Work & Stretch;
export type ResultOf<Asked extends Work> = Asked['kind'] extends LazyKind ? LazyResult<Asked['kind']> : Float64Array;

type Runner = (task: Task, cancelled: CancelFlag | null) => unknown;

/** The function that does a kind of work, loaded when first asked for. */
export async function runnerFor(kind: Work['kind']): Promise<Runner> {
  return (kind in LAZY_KINDS ? (await LAZY_KINDS[kind as LazyKind]()).run : runTask) as Runner;
}

const list = new MatchList();

export function runTask(task: BasicWork & Stretch, cancelled: CancelFlag | null = null): Float64Array {
  const { spec } = task;
  if (task.kind === 'index') {
    const parser = parserFor(spec);
    const summaries = new Float64Array(blockCount(task) * SUMMARY_LENGTH);
    forEachBlock(task, cancelled, false, (index, from, until) =>
      summarise(spec, parser, from, until, summaries.subarray(index * SUMMARY_LENGTH)),
    );
    return summaries;
  }

  const scanner = scannerFor(spec, task.filter);
  if (task.kind === 'count') {
    const counts = new Float64Array(blockCount(task));
    forEachBlock(task, cancelled, scanner.mayRunAway, (index, from, until) =>
      scanner.count(spec, from, until, counts, index),
    );
    return counts;
  }
  list.begin(task.joins);
  forEachBlock(task, cancelled, scanner.mayRunAway, (_index, from, until) =>
    scanner.scan(spec, from, until, (entry) => list.add(entry)),
  );
  return list.finish();
}
