// Groups lie in the file as doubles:
//
//   0 state, or -1   1 level   2 entries   and for each entry:   0 source   1 offset   2 offset past the end   3 time
import { randomUUID } from 'node:crypto';
import { closeSync, mkdirSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { GROUP_STATES } from '../../../../shared/groups/grouping.ts';
import { describeFileError } from '../../io/system/file-errors.ts';
import type { Source } from '../../core/source/source.ts';
import { spoolFolder } from '../../io/spool/spool-folder.ts';
import type { Group, GroupEntry } from '../select/group.ts';

interface BlockGroups {
  count: number;
  /** The byte ranges of its groups in the file. */
  ranges: { from: number; until: number }[];
}

/** Groups by the source and block of their first entries. */
export function byBlock<Item extends Group>(
  groups: readonly Item[],
  sources: readonly Source[],
): Map<number, Item[]>[] {
  const sorted = sources.map(() => new Map<number, Item[]>());
  for (const group of groups) {
    const { source, offset } = group.entries[0]!;
    const block = sources[source]!.blockOf(offset);
    const others = sorted[source]!.get(block);
    if (others) others.push(group);
    else sorted[source]!.set(block, [group]);
  }
  return sorted;
}

function encode(groups: readonly Group[]): Uint8Array {
  const numbers: number[] = [];
  for (const { state, level, entries } of groups) {
    numbers.push(state === null ? -1 : GROUP_STATES.indexOf(state), level, entries.length);
    for (const { source, offset, end, time } of entries) numbers.push(source, offset, end, time);
  }
  return new Uint8Array(new Float64Array(numbers).buffer);
}

/** Keeps a view's groups in an unlinked temporary file, so that memory stays flat however many there are. */
export class GroupStore {
  readonly #sources: readonly Source[];
  /** By source and block. */
  readonly #blocksBySource: Map<number, BlockGroups>[];
  /** By source and block: the sources and blocks in which the groups of its entries begin. */
  readonly #owners: Map<number, Set<number>>[];
  #fd: number | null = null;
  #size = 0;

  constructor(sources: readonly Source[]) {
    this.#sources = sources;
    this.#blocksBySource = sources.map(() => new Map());
    this.#owners = sources.map(() => new Map());
  }

  /** The groups must follow those added before. */
  add(groups: readonly Group[]): void {
    for (const [source, blocks] of byBlock(groups, this.#sources).entries()) {
      for (const [block, own] of blocks) {
        const blockGroups = this.#blocksBySource[source]!.get(block) ?? { count: 0, ranges: [] };
        const from = this.#size;
        const last = blockGroups.ranges.at(-1);
        this.#append(encode(own));
        if (last?.until === from) last.until = this.#size;
        else blockGroups.ranges.push({ from, until: this.#size });
        blockGroups.count += own.length;
        this.#blocksBySource[source]!.set(block, blockGroups);
        this.#noteOwner(own, block * this.#sources.length + source);
      }
    }
  }

  countOf(source: number, block: number): number {
    return this.#blocksBySource[source]!.get(block)?.count ?? 0;
  }

  groupsOf(source: number, block: number): Group[] {
    const groups: Group[] = [];
    for (const { from, until } of this.#blocksBySource[source]!.get(block)?.ranges ?? []) {
      const numbers = new Float64Array((until - from) / Float64Array.BYTES_PER_ELEMENT);
      readSync(this.#fd!, numbers, 0, until - from, from);
      let at = 0;
      const next = (): number => numbers[at++]!;
      const readEntry = (): GroupEntry => {
        const own = next();
        return { source: own, spec: this.#sources[own]!.spec, offset: next(), end: next(), time: next() };
      };
      while (at < numbers.length)
        groups.push({
          state: GROUP_STATES[next()] ?? null,
          level: next(),
          entries: Array.from({ length: next() }, readEntry),
        });
    }
    return groups;
  }

  /** All the groups that have an entry in these blocks, and some more. */
  *groupsTouching(source: number, firstBlock: number, lastBlock: number): Generator<Group> {
    const owners = new Set<number>();
    for (let block = firstBlock; block <= lastBlock; block++)
      for (const owner of this.#owners[source]!.get(block) ?? []) owners.add(owner);
    const { length } = this.#sources;
    for (const owner of owners) yield* this.groupsOf(owner % length, Math.floor(owner / length));
  }

  close(): void {
    if (this.#fd !== null) closeSync(this.#fd);
    this.#fd = null;
    for (const blocksBySource of this.#blocksBySource) blocksBySource.clear();
  }

  #noteOwner(groups: readonly Group[], owner: number): void {
    for (const { entries } of groups) {
      for (const { source, offset } of entries) {
        const blocks = this.#owners[source]!;
        const block = this.#sources[source]!.blockOf(offset);
        if (!blocks.get(block)?.add(owner)) blocks.set(block, new Set([owner]));
      }
    }
  }

  #append(bytes: Uint8Array): void {
    try {
      if (this.#fd === null) {
        const folder = spoolFolder();
        mkdirSync(folder, { recursive: true, mode: 0o700 });
        const path = join(folder, `kerf-groups-${randomUUID()}`);
        this.#fd = openSync(path, 'wx+', 0o600);
        unlinkSync(path);
      }
      for (let done = 0; done < bytes.length;)
        done += writeSync(this.#fd, bytes, done, bytes.length - done, this.#size + done);
      this.#size += bytes.length;
    } catch (error) {
      throw describeFileError(error, 'write', `the list of requests in ${spoolFolder()}`);
    }
  }
}
