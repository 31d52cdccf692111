import { SUMMARY_LENGTH } from '../blocks/block-summary.ts';
import { parserFor } from '../blocks/parser-cache.ts';
import { summarise } from '../blocks/summarise.ts';
import { blockCount, forEachBlock, type CancelFlag } from '../pool/for-each-block.ts';
import type { Task, Work } from '../pool/task.ts';

/** Gives a summary of each block. */
export interface IndexWork extends Work<Float64Array> {
  kind: 'index';
}

export function runIndex(task: Task<IndexWork>, cancelled: CancelFlag | null = null): Float64Array {
  const { spec } = task;
  const parser = parserFor(spec);
  const summaries = new Float64Array(blockCount(task) * SUMMARY_LENGTH);
  forEachBlock(task, cancelled, false, (index, from, until) =>
    summarise(spec, parser, from, until, summaries.subarray(index * SUMMARY_LENGTH)),
  );
  return summaries;
}
