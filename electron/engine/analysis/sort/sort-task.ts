import type { Sort } from '../../../../shared/api/sort-model.ts';
import type { FieldValue } from '../../../../shared/entry/entry.ts';
import { NO_LEVEL } from '../../../../shared/entry/level.ts';
import type { WalkedEntry } from '../../core/blocks/entry-walk.ts';
import { parserFor } from '../../core/blocks/parser-cache.ts';
import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import { forEachBlock, type CancelFlag } from '../../core/pool/for-each-block.ts';
import type { Task, Work } from '../../core/pool/task.ts';
import type { Filter } from '../../core/scan/filter.ts';
import { scannerFor } from '../../core/scan/scanner.ts';
import { mergeTimeOfUntimed } from '../../query/select/merge-time.ts';
import { fieldSourceFor } from '../stats/field-source.ts';
import { KeyReader, type KeySummary } from './key-reader.ts';
import {
  END,
  KIND,
  MERGE_TIME,
  MISSING,
  NUMBER,
  POSITION,
  ROW_LENGTH,
  SOURCE,
  SortRowList,
  TEXTUAL,
  TIME,
  type SortRows,
} from './sort-rows.ts';

export interface SortWork extends Work<SortResult> {
  kind: 'sort';
  filter: Filter;
  sort: Sort;
  /** Only so many of the first rows are needed. */
  limit: number;
  /** The source's index among those sorted. */
  source: number;
  /** How the source is merged with others, which decides ties. */
  merge: 'alone' | 'forward' | 'reversed';
}

/** The rows are in no particular order. There is at least one if any entry passes. */
export interface SortResult extends SortRows, KeySummary {
  /** The highest merge time, also of the rows that were dropped. */
  latest: number;
}

/** Rows are dropped once there are this many more than are needed. */
const MIN_SURPLUS_ROWS = 256;

/** Reused, since growing a new list for each task creates much garbage. */
const rows = new SortRowList();

function valueReader(spec: SourceSpec, name: string): (entry: WalkedEntry) => FieldValue | undefined {
  if (name === 'time') return ({ time }) => (Number.isNaN(time) ? null : time);
  if (name === 'level') return ({ level }) => (level === NO_LEVEL ? null : level);
  const field = fieldSourceFor(spec, name);
  return (entry) => field.valueIn(entry);
}

/** Gives the keys of the matching entries, or of the first `limit` of them in sorted order. */
export function run(task: Task<SortWork>, cancelled: CancelFlag | null): SortResult {
  const { spec, sort, limit, source, merge } = task;
  const scanner = scannerFor(spec, task.filter);
  const valueIn = valueReader(spec, sort.field);
  const key = new KeyReader(sort.field);
  const sign = sort.descending ? -1 : 1;
  let mergeTime = -Infinity;
  // The key of the last row that is needed so far.
  let cutoffKind = MISSING + 1;
  let cutoffNumber = 0;

  /** In a source that is read forward, a tie with the cutoff comes after it. */
  function isPastCutoff(): boolean {
    if (key.kind !== cutoffKind) return key.kind > cutoffKind;
    if (key.number !== cutoffNumber) return sign * key.number > sign * cutoffNumber;
    return merge !== 'reversed' && key.kind !== TEXTUAL && key.text === '';
  }

  function visit(entry: WalkedEntry): void {
    if (merge !== 'alone') {
      const time = Number.isNaN(entry.time) ? mergeTimeOfUntimed(spec, entry.offset) : entry.time;
      // A merge keeps each source's order, so a late entry stands with the latest one before it.
      if (merge === 'reversed' || time > mergeTime) mergeTime = time;
    }
    key.read(valueIn(entry));
    if (isPastCutoff()) return;
    const at = rows.add(key.kind, key.number, key.text);
    const { cells } = rows;
    cells[at + MERGE_TIME] = mergeTime;
    cells[at + SOURCE] = source;
    cells[at + POSITION] = merge === 'reversed' ? -entry.offset : entry.offset;
    cells[at + END] = entry.endOffset;
    cells[at + TIME] = entry.time;
    if (rows.length < 2 * limit + MIN_SURPLUS_ROWS) return;
    rows.keepFirst(sign, limit);
    cutoffKind = cells[(limit - 1) * ROW_LENGTH + KIND]!;
    cutoffNumber = cells[(limit - 1) * ROW_LENGTH + NUMBER]!;
  }

  rows.length = 0;
  const needsTimeout = scanner.needsTimeout || parserFor(spec).extraction !== null;
  forEachBlock(task, cancelled, needsTimeout, (_index, from, until) => scanner.scan(spec, from, until, visit));
  if (rows.length > limit) rows.keepFirst(sign, limit);
  return { ...rows.copy(), ...key.summary, latest: mergeTime };
}
