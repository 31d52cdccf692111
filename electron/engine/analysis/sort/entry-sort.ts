import { setImmediate } from 'node:timers/promises';
import type { Sort } from '../../../../shared/api/sort-model.ts';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import type { FieldValue } from '../../../../shared/entry/entry.ts';
import { codeOfLevel } from '../../../../shared/entry/level.ts';
import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import * as match from '../../core/scan/matches.ts';
import { runInOrder } from '../../core/source/run-in-order.ts';
import { UTF8 } from '../../io/bytes/codecs.ts';
import type { Batches, Hit } from '../../query/select/batch.ts';
import type { Group } from '../../query/select/group.ts';
import { fixParts, type FixedPart } from '../../query/select/parts.ts';
import { entryReader, type EntryStep, type SliceEntry } from '../../query/select/read-entries.ts';
import type { Selection } from '../../query/select/select-entries.ts';
import { ExternalSort } from './external-sort.ts';
import { KeyReader } from './key-reader.ts';
import {
  BYTES_END,
  END,
  MERGE_TIME,
  POSITION,
  ROW_LENGTH,
  SOURCE,
  TEXT_END,
  TIME,
  type SortRows,
} from './sort-rows.ts';
import type { SortWork } from './sort-task.ts';

/** An entry or group, with the index of its source. */
export type SortedHit = [source: number, hit: Hit];

/** A group as it is attached to its row. JSON turns the time NaN into null. */
type StoredGroup = [Group['state'], Group['level'], [source: number, offset: number, end: number, number | null][]];

function valueOf({ time, level, message, source, fields }: SliceEntry, name: string): FieldValue | undefined {
  if (name === 'time') return time;
  if (name === 'level') return level && codeOfLevel(level);
  if (name === 'message') return message;
  return fields.get(name) ?? (name === 'source' ? source : undefined);
}

/** One sort of a selection's entries: add them in one of two ways, read the chunks, and close it. */
export class EntrySort {
  /** The selection's parts, as they were when the sort began. */
  readonly parts: FixedPart[];
  /** What the field held in all the entries that were added. */
  readonly keys: KeyReader;

  readonly #selection: Selection;
  readonly #sort: Sort;
  readonly #limit: number;
  readonly #rows: ExternalSort;

  /** Only the first `limit` entries are kept, which must be at least one. */
  constructor(selection: Selection, sort: Sort, limit = Infinity, maxRunBytes?: number) {
    this.parts = fixParts(selection.parts);
    this.keys = new KeyReader(sort.field);
    this.#selection = selection;
    this.#sort = sort;
    this.#limit = limit;
    this.#rows = new ExternalSort(sort.descending, limit, maxRunBytes);
  }

  /** The entries that were added, kept or not. */
  get total(): number {
    return this.keys.counts.reduce((sum, count) => sum + count, 0);
  }

  /** Adds the entries that pass, in one pass on all threads. */
  async addPassing(): Promise<void> {
    const { filter, signal, onBytes } = this.#selection;
    for (const [index, { source, isReversed, ...range }] of this.parts.entries()) {
      const merge = this.parts.length === 1 ? 'alone' : isReversed ? 'reversed' : 'forward';
      const work: SortWork = { kind: 'sort', filter, sort: this.#sort, limit: this.#limit, source: index, merge };
      let latest = -Infinity;
      for await (const result of runInOrder(source, work, { ...range, signal, onBytes })) {
        this.keys.addSummary(result);
        for (let row = 0; row < result.length; row++) {
          const at = row * ROW_LENGTH + MERGE_TIME;
          if (result.cells[at]! < latest) result.cells[at] = latest;
          this.#rows.rows.addFrom(result, row);
        }
        if (!isReversed) latest = Math.max(latest, result.latest);
        this.#rows.settle();
      }
    }
  }

  /** Adds rows that this thread must parse: groups, or entries with a field that `steps` compute. */
  async addBatches(batches: Batches, steps?: readonly EntryStep[]): Promise<void> {
    const { keys } = this;
    const { rows } = this.#rows;
    const read = entryReader(steps);
    const indexes = new Map(this.parts.map(({ spec }, index) => [spec.extent.byteSource, index]));
    const indexOf = (spec: SourceSpec): number => indexes.get(spec.extent.byteSource)!;
    const store = ({ state, level, entries }: Group): StoredGroup => [
      state,
      level,
      entries.map(({ spec, offset, end, time }) => [indexOf(spec), offset, end, time]),
    ];
    for await (const batch of batches) {
      let row = 0;
      for (const entry of read(batch)) {
        const group = batch.groups?.[row];
        const from = row++ * match.MATCH_LENGTH;
        keys.read(valueOf(entry, this.#sort.field));
        const at = rows.add(keys.kind, keys.number, keys.text, group && JSON.stringify(store(group)));
        // The batches come in the log's order.
        rows.cells[at + MERGE_TIME] = this.total;
        rows.cells[at + SOURCE] = indexOf(batch.spec);
        rows.cells[at + POSITION] = batch.matches[from + match.OFFSET]!;
        rows.cells[at + END] = batch.matches[from + match.END]!;
        rows.cells[at + TIME] = batch.matches[from + match.TIME]!;
        this.#rows.settle();
      }
    }
  }

  /** The sorted rows. Other calls, and a cancellation, get their turn between chunks. */
  async *chunks(): AsyncGenerator<SortRows> {
    for (const chunk of this.#rows.chunks()) {
      await setImmediate();
      throwIfCancelled(this.#selection.signal);
      yield chunk;
    }
  }

  close(): void {
    this.#rows.close();
  }
}

export function hitAt({ cells, bytes }: SortRows, row: number, parts: readonly FixedPart[]): SortedHit {
  const at = row * ROW_LENGTH;
  const hit: Hit = { offset: Math.abs(cells[at + POSITION]!), end: cells[at + END]!, time: cells[at + TIME]! };
  if (cells[at + BYTES_END]! > cells[at + TEXT_END]!) {
    const stored = UTF8.decode(bytes, cells[at + TEXT_END]!, cells[at + BYTES_END]!);
    const [state, level, members] = JSON.parse(stored) as StoredGroup;
    const entries = members.map(([source, offset, end, time]) => {
      return { source, spec: parts[source]!.spec, offset, end, time: time ?? NaN };
    });
    hit.group = { state, level, entries };
  }
  return [cells[at + SOURCE]!, hit];
}
