import {
  GROUP_LIMITS,
  GROUP_STATES,
  type Grouping,
  type GroupLimits,
  type GroupState,
} from '../../../../shared/groups/grouping.ts';
import { BYTES, ENTRIES, EntryRing, LAST, LATEST, NEXT, NEXT_OPEN, NONE, STATE, STATUS } from './entry-ring.ts';
import type { Group } from '../select/group.ts';
import type { MarkedEntry } from './marked-entries.ts';
import { BOUNDS, CHECK, ENDS, KEY, NO_KEY, STARTS } from './marks-task.ts';

export interface MarkedGroup extends Group {
  entries: MarkedEntry[];
  terms: number;
  /** Whether `takeReady` has returned it. */
  isTaken: boolean;
  /** Set once it has been emitted. */
  emittedAs: 'match' | 'context' | null;
}

/** An entry's status. `PASSED` means that it begins no group, or that its group has left the ring. */
const PASSED = 0;
const OPEN = 1;
const CLOSED = 2;

/**
 * The hashes of groups closed early are kept, up to this many times `maxDistance`, so that their continuations can be
 * marked.
 */
const CLOSED_HASH_FACTOR = 4;

/** A source's last entry, which may yet grow. */
interface Latest {
  entry: MarkedEntry;
  number: number;
  first: number;
  /** Set when its group has left the ring. */
  group: MarkedGroup | null;
}

const termsOf = (entries: readonly MarkedEntry[]): number => entries.reduce((all, { terms }) => all | terms, 0);

/**
 * Joins entries into groups, and emits those in the order of their first entries. A group is identified by the number
 * of its first entry. While it is open, its state is what it would be if the log ended now.
 */
export class Grouper {
  /** How many entries have been added. */
  count = 0;

  readonly #hasStart: boolean;
  readonly #hasEnd: boolean;
  readonly #limits: GroupLimits;
  readonly #holdsLatest: boolean;
  readonly #ring: EntryRing;
  /** By key: the first of a chain of open groups. */
  readonly #buckets: Float64Array;
  /** No group in the ring begins before this entry. */
  #front = 0;
  #ready: MarkedGroup[] = [];
  #keepsOrder = true;
  readonly #latest = new Map<number, Latest>();
  #closedEarly: Float64Array | null = null;

  /** `holdsLatest` keeps back, within `maxDistance`, the groups that contain a source's last entry. */
  constructor(grouping: Grouping | null, { limits = GROUP_LIMITS, holdsLatest = false } = {}) {
    this.#hasStart = Boolean(grouping?.start);
    this.#hasEnd = Boolean(grouping?.end);
    this.#limits = grouping ? limits : { ...limits, maxDistance: 1 };
    this.#holdsLatest = holdsLatest;
    this.#ring = new EntryRing(this.#limits.maxDistance);
    this.#buckets = new Float64Array(this.#limits.maxDistance).fill(NONE);
  }

  add(entry: MarkedEntry): void {
    const ring = this.#ring;
    this.#advance();
    const number = this.count;
    ring.put(number, entry);
    ring.set(number, NEXT, NONE);
    ring.set(number, STATUS, PASSED);
    const first = this.#groupFor(entry, number);
    this.count++;
    if (first !== number) ring.set(ring.get(first, LAST), NEXT, number);
    ring.set(first, LAST, number);
    ring.increase(first, ENTRIES, 1);
    ring.increase(first, BYTES, entry.end - entry.offset);
    ring.increase(first, LATEST, 1);
    const before = this.#latest.get(entry.source);
    if (before && !before.group) ring.increase(before.first, LATEST, -1);
    this.#latest.set(entry.source, { entry, number, first, group: null });

    if (entry.key !== NO_KEY && !(entry.bounds & ENDS)) return;
    if (this.#stateOf(first) === 'unfinished') this.#setState(first, this.#stateIfEnded(first));
    this.#close(first);
  }

  latestOf(source: number): MarkedEntry | undefined {
    return this.#latest.get(source)?.entry;
  }

  /** Updates a source's last entry, which has gained lines. Returns its group if that has already left the ring. */
  revise({ source, spec, end, terms }: MarkedEntry): MarkedGroup | null {
    const { entry, number, first, group } = this.#latest.get(source)!;
    if (!group) this.#ring.increase(first, BYTES, end - entry.end);
    Object.assign(entry, { spec, end, terms });
    if (group) group.terms = termsOf(group.entries);
    else this.#ring.put(number, entry);
    return group;
  }

  /** The groups that are closed and have no open one before them. */
  takeReady(): MarkedGroup[] {
    this.#advance();
    const ready = this.#ready;
    this.#ready = [];
    for (const group of ready) group.isTaken = true;
    return ready;
  }

  /** From now on a group is ready as soon as it closes, even if an earlier one is still open. Used when following. */
  dropOrdering(): void {
    this.#keepsOrder = false;
    for (let first = this.#front; first < this.count; first++)
      if (this.#ring.get(first, STATUS) === CLOSED) this.#release(first);
  }

  /** The groups that are not ready, as they would be if the log ended now, in short lists. */
  *pending(): Generator<MarkedGroup[]> {
    let groups: MarkedGroup[] = [];
    for (let first = this.#front; first < this.count; first++) {
      if (this.#ring.get(first, STATUS) === PASSED || groups.push(this.#read(first)) < 4096) continue;
      yield groups;
      groups = [];
    }
    yield groups;
  }

  /** Closes the groups that have had no entry since `count` were added. */
  closeIdle(count: number): void {
    const ring = this.#ring;
    for (let first = this.#front; first < count; first++)
      if (ring.get(first, STATUS) === OPEN && ring.get(first, LAST) < count) this.#closeEarly(first, false);
  }

  #advance(): void {
    const ring = this.#ring;
    const { maxDistance } = this.#limits;
    for (; this.#front < this.count; this.#front++) {
      const first = this.#front;
      const status = ring.get(first, STATUS);
      if (status === PASSED) continue;
      const isOverdue = this.count - first >= maxDistance;
      if (!isOverdue && (status === OPEN || (this.#holdsLatest && ring.get(first, LATEST) > 0))) return;
      // A group that has long been idle is probably complete, so it is not marked as cut.
      if (status === OPEN) this.#closeEarly(first, this.count - ring.get(first, LAST) <= maxDistance / 2);
      if (ring.get(first, STATUS) === CLOSED) this.#release(first);
    }
  }

  #read(first: number): MarkedGroup {
    const entries = [this.#ring.entry(first)];
    for (let next = this.#ring.get(first, NEXT); next !== NONE; next = this.#ring.get(next, NEXT))
      entries.push(this.#ring.entry(next));
    const level = entries.reduce((max, entry) => Math.max(max, entry.level), 0);
    return { entries, state: this.#stateOf(first), level, terms: termsOf(entries), isTaken: false, emittedAs: null };
  }

  #release(first: number): void {
    const group = this.#read(first);
    for (const entry of this.#ring.get(first, LATEST) > 0 ? group.entries : []) {
      const latest = this.#latest.get(entry.source)!;
      if (latest.first === first && latest.entry.offset === entry.offset) Object.assign(latest, { entry, group });
    }
    this.#ring.set(first, STATUS, PASSED);
    this.#ready.push(group);
  }

  #groupFor(entry: MarkedEntry, number: number): number {
    const ring = this.#ring;
    if (entry.key === NO_KEY) return this.#begin(number, null);
    let first = this.#buckets[entry.key % this.#buckets.length]!;
    while (first !== NONE && !(ring.get(first, CHECK) === entry.check && ring.get(first, KEY) === entry.key))
      first = ring.get(first, NEXT_OPEN);
    const starts = (entry.bounds & STARTS) !== 0;
    if (first !== NONE && starts) {
      this.#close(first);
    } else if (first !== NONE) {
      const { entries, bytes } = this.#limits;
      if (ring.get(first, ENTRIES) < entries && ring.get(first, BYTES) + entry.end - entry.offset <= bytes)
        return first;
      this.#closeEarly(first, true);
    }
    const isContinued = this.#forget(entry) && !starts;
    return this.#begin(number, isContinued ? 'cut' : this.#hasEnd ? 'unfinished' : this.#stateIfEnded(number));
  }

  #stateOf(first: number): GroupState | null {
    const code = this.#ring.get(first, STATE);
    return code === NONE ? null : GROUP_STATES[code]!;
  }

  #setState(first: number, state: GroupState | null): void {
    this.#ring.set(first, STATE, state === null ? NONE : GROUP_STATES.indexOf(state));
  }

  #stateIfEnded(first: number): GroupState {
    return this.#hasStart && !(this.#ring.get(first, BOUNDS) & STARTS) ? 'unstarted' : 'whole';
  }

  #begin(first: number, state: GroupState | null): number {
    const ring = this.#ring;
    this.#setState(first, state);
    ring.set(first, STATUS, OPEN);
    ring.set(first, ENTRIES, 0);
    ring.set(first, BYTES, 0);
    ring.set(first, LATEST, 0);
    if (state === null) return first;
    const bucket = ring.get(first, KEY) % this.#buckets.length;
    ring.set(first, NEXT_OPEN, this.#buckets[bucket]!);
    this.#buckets[bucket] = first;
    return first;
  }

  #close(first: number): void {
    if (this.#ring.get(first, KEY) !== NO_KEY) this.#unchain(first);
    if (this.#keepsOrder) this.#ring.set(first, STATUS, CLOSED);
    else this.#release(first);
  }

  #unchain(first: number): void {
    const ring = this.#ring;
    const bucket = ring.get(first, KEY) % this.#buckets.length;
    let newer = this.#buckets[bucket]!;
    if (newer === first) {
      this.#buckets[bucket] = ring.get(first, NEXT_OPEN);
      return;
    }
    while (ring.get(newer, NEXT_OPEN) !== first) newer = ring.get(newer, NEXT_OPEN);
    ring.set(newer, NEXT_OPEN, ring.get(first, NEXT_OPEN));
  }

  #closeEarly(first: number, isCut: boolean): void {
    this.#closedEarly ??= new Float64Array(CLOSED_HASH_FACTOR * this.#limits.maxDistance).fill(NONE);
    this.#closedEarly[this.#ring.get(first, KEY) % this.#closedEarly.length] = this.#ring.get(first, CHECK);
    if (isCut) this.#setState(first, 'cut');
    this.#close(first);
  }

  /** Returns whether a group with the entry's hash was closed early, and forgets it. */
  #forget({ key, check }: MarkedEntry): boolean {
    const checks = this.#closedEarly;
    if (!checks || checks[key % checks.length] !== check) return false;
    checks[key % checks.length] = NONE;
    return true;
  }
}
