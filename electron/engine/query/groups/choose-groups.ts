import type { GroupFilter } from './group-filter.ts';
import type { MarkedGroup } from './grouper.ts';

/** `head` and `tail` count matches; the context lies around those. */
export interface Choice {
  head?: number;
  tail?: number;
  context?: number;
}

interface Offered {
  group: MarkedGroup;
  /** The number of groups offered before it. */
  index: number;
  isMatch: boolean;
}

/** Keeps the last `count` items pushed, in amortised constant time. */
class Last<Item> {
  readonly #count: number;
  #items: Item[] = [];

  constructor(count: number) {
    this.#count = count;
  }

  push(item: Item): void {
    if (this.#items.push(item) > 2 * this.#count + 64) this.#items = this.take();
  }

  take(): Item[] {
    return this.#items.splice(0).slice(this.#count === 0 ? Infinity : -this.#count);
  }
}

/** Receives every group in order, and picks the matches and their context, none twice. */
export class Chooser {
  readonly #filter: GroupFilter;
  readonly #context: number;
  readonly #before: Last<Offered>;
  /** Until `endTail`: a buffer large enough for the last matches and their context. */
  #tail: { count: number; picked: Last<Offered> } | null;
  #matchesLeft: number;
  #contextLeft = 0;
  #offered = 0;
  #picked: MarkedGroup[] = [];

  constructor(filter: GroupFilter, { head = Infinity, tail, context = 0 }: Choice) {
    this.#filter = filter;
    this.#context = context;
    this.#before = new Last(context);
    this.#tail = tail === undefined ? null : { count: tail, picked: new Last(tail * (2 * context + 1)) };
    this.#matchesLeft = head;
  }

  get isDone(): boolean {
    return this.#matchesLeft === 0 && this.#contextLeft === 0;
  }

  offer(groups: readonly MarkedGroup[]): void {
    for (const group of groups) {
      const offered = { group, index: this.#offered++, isMatch: this.#matchesLeft > 0 && this.#filter.passes(group) };
      if (offered.isMatch) {
        for (const earlier of this.#before.take()) if (earlier.group !== group) this.#pick(earlier);
        this.#pick(offered);
        this.#matchesLeft--;
        this.#contextLeft = this.#context;
      } else if (this.#contextLeft > 0) {
        this.#pick(offered);
        this.#contextLeft--;
      } else if (this.#context > 0) this.#before.push(offered);
    }
  }

  /** Call when all existing groups have been offered. Later ones are no longer buffered. */
  endTail(): void {
    if (!this.#tail) return;
    const picked = this.#tail.picked.take();
    const matches = picked.filter(({ isMatch }) => isMatch);
    const first = matches[Math.max(0, matches.length - this.#tail.count)];
    this.#tail = null;
    if (!first) this.#contextLeft = 0;
    for (const { group, index, isMatch } of picked)
      if (first && index >= first.index - this.#context)
        this.#pick({ group, index, isMatch: isMatch && index >= first.index });
  }

  take(): MarkedGroup[] {
    return this.#picked.splice(0);
  }

  #pick(offered: Offered): void {
    if (!this.#filter.isInRange(offered.group)) return;
    if (this.#tail) return this.#tail.picked.push(offered);
    offered.group.emittedAs = offered.isMatch ? 'match' : 'context';
    this.#picked.push(offered.group);
  }
}
