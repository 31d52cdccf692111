import { MATCH_LENGTH, OFFSET, TIME } from '../../core/scan/matches.ts';
import { partOfBatch, type Batch, type Batches } from './batch.ts';
import { mergeTimeOfUntimed } from './merge-time.ts';

interface Stream {
  batches: Batches;
  /** Its index among the sources, which breaks ties. */
  rank: number;
  batch: Batch;
  /** The next row of the batch. */
  at: number;
}

function timeAt({ batch: { spec, matches }, at }: Stream): number {
  const time = matches[at + TIME]!;
  return Number.isNaN(time) ? mergeTimeOfUntimed(spec, matches[at + OFFSET]!) : time;
}

const precedes = (a: Stream, b: Stream): boolean =>
  timeAt(a) < timeAt(b) || (timeAt(a) === timeAt(b) && a.rank < b.rank);

/** `queue` is sorted with the earliest last. */
function enqueue(queue: Stream[], stream: Stream): void {
  let low = 0;
  let high = queue.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (precedes(stream, queue[middle]!)) low = middle + 1;
    else high = middle;
  }
  queue.splice(low, 0, stream);
}

/** Merges by time. Ties go to the earlier source, and each source's rows keep their order. */
export async function* mergeBatches(sources: Batches[]): Batches {
  const queue: Stream[] = [];
  const refill = async (batches: Batches, rank: number): Promise<void> => {
    const next = await batches.next();
    if (!next.done) enqueue(queue, { batches, rank, batch: next.value, at: 0 });
  };
  try {
    for (const [rank, batches] of sources.entries()) await refill(batches, rank);
    for (let stream = queue.pop(); stream; stream = queue.pop()) {
      const runnerUp = queue.at(-1);
      const { matches } = stream.batch;
      const start = stream.at;
      do stream.at += MATCH_LENGTH;
      while (stream.at < matches.length && (!runnerUp || precedes(stream, runnerUp)));
      yield partOfBatch(stream.batch, start, stream.at);
      if (stream.at < matches.length) enqueue(queue, stream);
      else await refill(stream.batches, stream.rank);
    }
  } finally {
    await Promise.all(sources.map((batches) => batches.return(undefined)));
  }
}
