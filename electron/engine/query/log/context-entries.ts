import type { Direction } from '../../../../shared/api/model.ts';
import { matchesOf } from '../select/group-batches.ts';
import { MATCH_LENGTH, OFFSET } from '../../core/scan/matches.ts';
import type { ScanOptions } from '../../core/source/run-in-order.ts';
import { partOfBatch, type Batch, type Batches, type Hit } from '../select/batch.ts';

type Hits = Generator<Hit, 'edge' | 'pending'>;

/** The entries of one source that a view shows as context. Any that also match are yielded once, as matches. */
export class ContextEntries {
  /** By offset. */
  #entries: Hit[] = [];

  get count(): number {
    return this.#entries.length;
  }

  add(entries: readonly Hit[]): void {
    const all = new Map([...this.#entries, ...entries].map((entry) => [entry.offset, { ...entry, isContext: true }]));
    this.#entries = [...all.values()].sort((a, b) => a.offset - b.offset);
  }

  /** For a source that has grown: `read` returns an entry as it is now, if it still is one. */
  renewFrom(offset: number, read: (offset: number) => Hit | undefined): void {
    const renewed = this.#within(offset, Infinity).flatMap((entry) => read(entry.offset) ?? []);
    this.#entries = this.#within(0, offset);
    this.add(renewed);
  }

  clear(): void {
    this.#entries = [];
  }

  /** `matches` come from `offset` on in the same direction. */
  *among(matches: Hits, offset: number, direction: Direction): Hits {
    const isForward = direction === 'forward';
    const waiting = isForward ? this.#within(offset, Infinity).reverse() : this.#within(0, offset);
    for (;;) {
      const next = matches.next();
      // Whether the entries ahead are matches is not known yet.
      if (next.done && next.value === 'pending') return 'pending';
      const isBefore = (entry: Hit): boolean =>
        next.done === true || (isForward ? entry.offset < next.value.offset : entry.offset > next.value.offset);
      while (waiting.length > 0 && isBefore(waiting.at(-1)!)) yield waiting.pop()!;
      if (next.done) return next.value;
      if (waiting.at(-1)?.offset === next.value.offset) waiting.pop();
      yield next.value;
    }
  }

  /** `passing` has a row for each match of the pass. */
  async *amongBatches(passing: Batches, { from = 0, until = Infinity, spec }: ScanOptions): Batches {
    const waiting = this.#within(from, until).reverse();
    function* contextBefore(offset: number): Generator<Batch> {
      const due = waiting.splice(waiting.findLastIndex((entry) => entry.offset >= offset) + 1).reverse();
      if (waiting.at(-1)?.offset === offset) waiting.pop();
      if (due.length > 0) yield { spec: spec!, matches: matchesOf(due), isContext: true };
    }
    for await (const batch of passing) {
      let start = 0;
      for (let at = 0; at < batch.matches.length && waiting.length > 0; at += MATCH_LENGTH) {
        const offset = batch.matches[at + OFFSET]!;
        if (waiting.at(-1)!.offset > offset) continue;
        if (at > start) yield partOfBatch(batch, start, at);
        start = at;
        yield* contextBefore(offset);
      }
      yield partOfBatch(batch, start, batch.matches.length);
    }
    yield* contextBefore(Infinity);
  }

  #within(from: number, until: number): Hit[] {
    return this.#entries.filter(({ offset }) => offset >= from && offset < until);
  }
}
