import { codeOfLevel } from '../../../../shared/entry/level.ts';
import { isInRange, type Range } from '../../../../shared/time/micros.ts';
import type { WalkedEntry } from '../../core/blocks/entry-walk.ts';
import { parserFor } from '../../core/blocks/parser-cache.ts';
import { samplingKey } from '../patterns/sampling-key.ts';
import { forEachBlock, type CancelFlag } from '../../core/pool/for-each-block.ts';
import type { Task, Work } from '../../core/pool/task.ts';
import type { Filter } from '../../core/scan/filter.ts';
import { scannerFor } from '../../core/scan/scanner.ts';
import { ValueTable, type CountedValues } from '../stats/value-table.ts';

/** Entries are sampled in four strata, numbered by adding these. */
export const INSIDE_STRATUM = 1;
export const SEVERE_STRATUM = 2;

/** Separates a field's name from its value in a table key. */
export const SEPARATOR = '\0';

export interface ValueSampleWork extends Work<CountedValues[]> {
  kind: 'valueSample';
  filter: Filter;
  part: number;
  focus: Range;
  /** For each stratum, the share of its entries to parse. */
  rates: number[];
  /** Whether the source's name counts as a field. */
  namesSource: boolean;
}

const WARN = codeOfLevel('warn');
const MAX_PAIR_LENGTH = 240;
/** In a query these names refer to built-in properties of the entry, not to fields. */
const RESERVED = new Set(['message', 'level', 'pattern']);

/** Counts the values of all fields in a sample of the passing entries, for each stratum. */
export function run(task: Task<ValueSampleWork>, cancelled: CancelFlag | null): CountedValues[] {
  const { spec, focus, rates } = task;
  const parser = parserFor(spec);
  const scanner = scannerFor(spec, task.filter);
  const tables = rates.map(() => new ValueTable());

  function visit(entry: WalkedEntry): void {
    const isInside = isInRange(entry.time, focus);
    const stratum = (isInside ? INSIDE_STRATUM : 0) + (entry.level >= WARN ? SEVERE_STRATUM : 0);
    if (samplingKey(task.part, entry.offset) >= rates[stratum]!) return;
    const table = tables[stratum]!;
    const { level, fields } = parser.parse(entry);
    if (level !== null) table.addValue(`level${SEPARATOR}${level}`);
    if (task.namesSource && !fields.has('source')) fields.set('source', spec.name);
    for (const [name, value] of fields) {
      const pair = `${name}${SEPARATOR}${value}`;
      if (pair.length <= MAX_PAIR_LENGTH && !RESERVED.has(name)) table.addValue(pair);
    }
  }

  const needsTimeout = scanner.needsTimeout || parser.extraction !== null;
  forEachBlock(task, cancelled, needsTimeout, (_index, from, until) => scanner.scan(spec, from, until, visit));
  return tables.map((table) => table.copy());
}
