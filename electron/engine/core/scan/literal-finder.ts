import { isAscii } from 'node:buffer';
import type { Finder } from '../../../../shared/query/compile-query.ts';
import type { Literal } from '../../../../shared/query/required-literals.ts';
import type { EntryWalk } from '../blocks/entry-walk.ts';
import { kernels } from '../../io/bytes/addon.ts';
import type { Kernels } from '../../io/bytes/kernels.ts';

export const NOT_FOUND = 0x3fffffff;

/** Finds one literal in the entries of a walk. A call into a kernel costs as much as a line, so hits come in batches. */
export class LiteralFinder implements Finder {
  readonly length: number;

  readonly #walk: EntryWalk;
  readonly #literal: Uint8Array;
  readonly #caseBlind: boolean;
  readonly #counts: Literal['counts'];
  #kernels: Kernels = kernels();
  /** `#hits[0, #count)` are all the hits from `#from` on, or up to the last of them if `#hits` is full. */
  readonly #hits = new Int32Array(512);
  #count = 0;
  #from = NOT_FOUND;
  #current = 0;
  /** The first hit from `#passedFrom` on that counts. */
  #counted = NOT_FOUND;
  #passedFrom = NOT_FOUND;

  constructor(walk: EntryWalk, literal: Uint8Array, caseBlind: boolean, counts?: Literal['counts']) {
    this.#counts = counts;
    this.#walk = walk;
    this.#literal = literal;
    this.#caseBlind = caseBlind;
    this.length = literal.length;
  }

  /** To be called when the walk has opened another range. */
  reset(): void {
    this.#kernels = kernels();
    this.#from = this.#passedFrom = NOT_FOUND;
  }

  next(from: number): number {
    if (this.#counts === undefined) return this.#nextHit(from);
    if (from >= this.#passedFrom && from <= this.#counted) return this.#counted;
    let hit = this.#nextHit(from);
    while (hit !== NOT_FOUND && !this.#counts(this.#walk.window.bytes, hit)) hit = this.#nextHit(hit + 1);
    this.#passedFrom = from;
    return (this.#counted = hit);
  }

  #nextHit(from: number): number {
    const hits = this.#hits;
    if (from < this.#from || (this.#count === hits.length && from > hits[hits.length - 1]!)) {
      this.#count = this.#kernels.find(
        this.#walk.window.bytes,
        from,
        this.#walk.end,
        hits,
        this.#literal,
        this.#caseBlind,
      );
      this.#from = from;
      this.#current = 0;
    }
    let current = this.#current;
    while (current > 0 && hits[current - 1]! >= from) current--;
    while (current < this.#count && hits[current]! < from) current++;
    this.#current = current;
    return current < this.#count ? hits[current]! : NOT_FOUND;
  }
}

export function firstHit(finders: readonly LiteralFinder[], from: number): number {
  let hit = NOT_FOUND;
  for (let i = 0; i < finders.length; i++) hit = Math.min(hit, finders[i]!.next(from));
  return hit;
}

/** Whether there are at least `count` hits from `from` on. */
export function hasHits(finders: readonly LiteralFinder[], from: number, count: number): boolean {
  let hit = from - 1;
  for (let found = 0; found < count && hit !== NOT_FOUND; found++) hit = firstHit(finders, hit + 1);
  return hit !== NOT_FOUND;
}

/** Finds any of several non-ASCII literals. Most ranges are ASCII, and one pass then rules out all of them. */
export class NonAsciiFinder implements Finder {
  /** A lower bound. */
  readonly length = 1;

  readonly #walk: EntryWalk;
  readonly #finders: readonly LiteralFinder[];
  /** `#hit` is the first hit from `#from` on. */
  #from = NOT_FOUND;
  #hit = NOT_FOUND;
  #hasNonAscii = false;

  constructor(walk: EntryWalk, finders: readonly LiteralFinder[]) {
    this.#walk = walk;
    this.#finders = finders;
  }

  /** To be called when the walk has opened another range. */
  reset(): void {
    this.#from = this.#hit = NOT_FOUND;
    this.#hasNonAscii = false;
  }

  next(from: number): number {
    if (from >= this.#from && from <= this.#hit) return this.#hit;
    this.#hasNonAscii ||= !isAscii(this.#walk.window.bytes.subarray(from, this.#walk.end));
    this.#from = from;
    return (this.#hit = this.#hasNonAscii ? firstHit(this.#finders, from) : NOT_FOUND);
  }
}
