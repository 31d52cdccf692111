import type { LevelCode } from '../../../../shared/entry/level.ts';
import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import { END, OFFSET, TIME } from '../../core/scan/matches.ts';
import { runInOrder, type ScanOptions } from '../../core/source/run-in-order.ts';
import { mergeTimeOfUntimed } from '../select/merge-time.ts';
import type { Part } from '../select/select-entries.ts';
import type { GroupEntry } from '../select/group.ts';
import { BOUNDS, CHECK, KEY, LEVEL, MARK_LENGTH, TERMS, type MarksWork } from './marks-task.ts';

/** A row of the marks task. */
export interface MarkedEntry extends GroupEntry {
  level: LevelCode;
  bounds: number;
  terms: number;
  key: number;
  check: number;
}

export const markedAt = (rows: Float64Array, at: number, source: number, spec: SourceSpec): MarkedEntry => ({
  source,
  spec,
  offset: rows[at + OFFSET]!,
  end: rows[at + END]!,
  time: rows[at + TIME]!,
  level: rows[at + LEVEL]! | 0,
  bounds: rows[at + BOUNDS]! | 0,
  terms: rows[at + TERMS]! | 0,
  key: rows[at + KEY]! | 0,
  check: rows[at + CHECK]!,
});

/** Small enough that a thread which also serves the window is never blocked for long. */
const PIECE_ENTRIES = 4096;

interface MergeInput {
  source: number;
  spec: SourceSpec;
  results: AsyncGenerator<Float64Array>;
  rows: Float64Array;
  at: number;
  /** The merge time of the next row. */
  time: number;
}

const precedes = (a: MergeInput, b: MergeInput): boolean =>
  a.time < b.time || (a.time === b.time && a.source < b.source);

/** `queue` is sorted with the earliest last. A source that has just been read usually belongs near that end. */
function enqueue(queue: MergeInput[], input: MergeInput): void {
  const time = input.rows[input.at + TIME]!;
  input.time = Number.isNaN(time) ? mergeTimeOfUntimed(input.spec, input.rows[input.at + OFFSET]!) : time;
  let position = queue.length;
  for (; position > 0 && precedes(queue[position - 1]!, input); position--) queue[position] = queue[position - 1]!;
  queue[position] = input;
}

async function* reversed(results: AsyncGenerator<Float64Array>): AsyncGenerator<Float64Array> {
  for await (const rows of results) {
    const turned = new Float64Array(rows.length);
    for (let at = 0; at < rows.length; at += MARK_LENGTH)
      turned.set(rows.subarray(at, at + MARK_LENGTH), rows.length - MARK_LENGTH - at);
    yield turned;
  }
}

/** Every entry of the parts, marked on all threads, in the order of a slice. */
export async function* markedEntries(
  parts: readonly Part[],
  work: MarksWork,
  { signal, onBytes }: Pick<ScanOptions, 'signal' | 'onBytes'>,
): AsyncGenerator<MarkedEntry[]> {
  const inputs = parts.map(({ source, spec = source.spec, from, until, isReversed }, index): MergeInput => {
    const pass = { spec, from, until, signal, onBytes, ahead: Math.ceil(source.tasks.capacity / parts.length) };
    const results = isReversed
      ? reversed(runInOrder(source, work, { ...pass, direction: 'backward' }))
      : runInOrder(source, work, pass);
    return { source: index, spec, results, rows: new Float64Array(), at: 0, time: NaN };
  });
  const queue: MergeInput[] = [];
  async function refill(input: MergeInput): Promise<void> {
    const next = await input.results.next();
    if (!next.done) enqueue(queue, Object.assign(input, { rows: next.value, at: 0 }));
  }
  try {
    for (const input of inputs) await refill(input);
    let piece: MarkedEntry[] = [];
    for (let input = queue.pop(); input; input = queue.pop()) {
      piece.push(markedAt(input.rows, input.at, input.source, input.spec));
      input.at += MARK_LENGTH;
      const isExhausted = input.at === input.rows.length;
      if (isExhausted || piece.length === PIECE_ENTRIES) {
        yield piece;
        piece = [];
      }
      if (isExhausted) await refill(input);
      else enqueue(queue, input);
    }
  } finally {
    await Promise.all(inputs.map(({ results }) => results.return(undefined)));
  }
}
