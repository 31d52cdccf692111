import type { Micros } from '../../../../shared/time/micros.ts';
import { PATTERN_FIELD } from '../../../../shared/patterns/placeholders.ts';
import type { WalkedEntry } from '../../core/blocks/entry-walk.ts';
import { parserFor } from '../../core/blocks/parser-cache.ts';
import { forEachBlock, type CancelFlag } from '../../core/pool/for-each-block.ts';
import type { Task, Work } from '../../core/pool/task.ts';
import type { Filter } from '../../core/scan/filter.ts';
import { scannerFor } from '../../core/scan/scanner.ts';
import { fieldSourceFor, patternSourceFor } from '../stats/field-source.ts';
import { NumberReader, type NumberKind } from '../stats/number-reader.ts';
import { enlarged, ValueTable, type CountedValues } from '../stats/value-table.ts';

export interface SeriesWork extends Work<SeriesResult> {
  kind: 'series';
  filter: Filter;
  origin: Micros;
  step: Micros;
  /** The field whose numbers are read. */
  of?: string;
  /** The field whose values split the entries into series. */
  by?: string;
  /** If set, the field `pattern` is the one of these that the message matches. */
  patterns?: readonly string[];
}

export interface SeriesResult {
  /** The entries that pass and have a time. */
  length: number;
  /** For each: its bucket, the index of its value in `values` or -1, and its number or NaN. */
  points: Float64Array;
  values: CountedValues;
  kinds: NumberKind[];
}

export const POINT_LENGTH = 3;

// Reused, since growing new ones for each task creates much garbage.
const table = new ValueTable();
let points = new Float64Array(1024 * POINT_LENGTH);

export function run(task: Task<SeriesWork>, cancelled: CancelFlag | null): SeriesResult {
  const { spec, origin, step, of, by, patterns } = task;
  const scanner = scannerFor(spec, task.filter);
  const measured = of === undefined ? null : fieldSourceFor(spec, of);
  const splitter =
    by === undefined
      ? null
      : patterns && by === PATTERN_FIELD
        ? patternSourceFor(spec, patterns)
        : fieldSourceFor(spec, by);
  const reader = new NumberReader(of ?? '');
  let at = 0;

  function visit(entry: WalkedEntry): void {
    if (Number.isNaN(entry.time)) return;
    if (at === points.length) points = enlarged(points, 2 * at);
    points[at++] = Math.floor((entry.time - origin) / step);
    points[at++] = splitter ? splitter.countInto(table, entry) : -1;
    points[at++] = measured ? measured.numberIn(entry, reader) : NaN;
  }

  table.clear();
  const needsTimeout = scanner.needsTimeout || parserFor(spec).extraction !== null;
  forEachBlock(task, cancelled, needsTimeout, (_index, from, until) => scanner.scan(spec, from, until, visit));
  return { length: at / POINT_LENGTH, points: points.slice(0, at), values: table.copy(), kinds: [...reader.kinds] };
}
