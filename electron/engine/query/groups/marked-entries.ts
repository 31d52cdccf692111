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

interface Lane {
  source: number;
  spec: SourceSpec;
  results: AsyncGenerator<Float64Array>;
  rows: Float64Array;
  at: number;
  /** The merge time of the next row. */
  time: number;
}

const precedes = (a: Lane, b: Lane): boolean => a.time < b.time || (a.time === b.time && a.source < b.source);

/** `queue` is sorted with the earliest last. A source that has just been read usually belongs near that end. */
function enqueue(queue: Lane[], lane: Lane): void {
  const time = lane.rows[lane.at + TIME]!;
  lane.time = Number.isNaN(time) ? mergeTimeOfUntimed(lane.spec, lane.rows[lane.at + OFFSET]!, 'forward') : time;
  let place = queue.length;
  for (; place > 0 && precedes(queue[place - 1]!, lane); place--) queue[place] = queue[place - 1]!;
  queue[place] = lane;
}

/** Every entry of the parts, marked on all threads, in the order of a slice. */
export async function* markedEntries(
  parts: readonly Part[],
  work: MarksWork,
  { signal, onBytes }: Pick<ScanOptions, 'signal' | 'onBytes'>,
): AsyncGenerator<MarkedEntry[]> {
  const lanes = parts.map(({ source, spec = source.spec, from, until }, index): Lane => {
    const pass = { spec, from, until, signal, onBytes, ahead: Math.ceil(source.tasks.capacity / parts.length) };
    return { source: index, spec, results: runInOrder(source, work, pass), rows: new Float64Array(), at: 0, time: NaN };
  });
  const queue: Lane[] = [];
  async function refill(lane: Lane): Promise<void> {
    const next = await lane.results.next();
    if (!next.done) enqueue(queue, Object.assign(lane, { rows: next.value, at: 0 }));
  }
  try {
    for (const lane of lanes) await refill(lane);
    let piece: MarkedEntry[] = [];
    for (let lane = queue.pop(); lane; lane = queue.pop()) {
      piece.push(markedAt(lane.rows, lane.at, lane.source, lane.spec));
      lane.at += MARK_LENGTH;
      const isSpent = lane.at === lane.rows.length;
      if (isSpent || piece.length === PIECE_ENTRIES) {
        yield piece;
        piece = [];
      }
      if (isSpent) await refill(lane);
      else enqueue(queue, lane);
    }
  } finally {
    await Promise.all(lanes.map(({ results }) => results.return(undefined)));
  }
}
