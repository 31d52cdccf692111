// Picks the field values worth counting exactly. Parsing every entry would take too long, so it uses a sample.
import { codeOfLevel } from '../../../../shared/entry/level.ts';
import { byText } from '../../../../shared/patterns/cluster-shapes.ts';
import { fieldTerm, writeFieldName } from '../../../../shared/query/write-query.ts';
import { passOver, type PatternScope } from '../patterns/pattern-scope.ts';
import { BY_BIN, BY_LEVEL, INSIDE, outsideOf, type Tally } from '../patterns/tally.ts';
import { ValueCounter } from '../stats/value-counter.ts';
import { textAt } from '../stats/value-table.ts';
import type { Baseline } from './evidence.ts';
import { standoutsAmong, unusuallyHigh, testSample, type Standout, type ValueCounts } from './standouts.ts';
import { INSIDE_STRATUM, SEPARATOR, SEVERE_STRATUM, type ValueSampleWork } from './value-sample-task.ts';

export interface CandidateValue extends Standout {
  field: string;
  term: string;
}

const SAMPLED_ENTRIES = 30_000;
const CAPACITY = { values: 100_000, bytes: 4 * 1024 * 1024 };
/** Each candidate costs a scan. */
const MAX_CANDIDATES = 12;

/** Warnings and errors are rare but important, so they are sampled separately. */
function ratesFor(total: Tally): number[] {
  const severe = total.slice(BY_LEVEL + codeOfLevel('warn'), BY_BIN).reduce((sum, count) => sum + count, 0);
  const sides = [outsideOf(total), total[INSIDE]!];
  return [...sides, ...sides.map((side) => Math.min(side, severe))].map((size) => Math.min(1, SAMPLED_ENTRIES / size));
}

function byField(counters: ValueCounter[], rates: number[]): Map<string, Map<string, ValueCounts>> {
  const fields = new Map<string, Map<string, ValueCounts>>();
  for (const [stratum, { table }] of counters.entries()) {
    const side = stratum % SEVERE_STRATUM === INSIDE_STRATUM ? 'inside' : 'outside';
    for (let index = 0; index < table.size; index++) {
      const pair = textAt(table, index);
      const cut = pair.indexOf(SEPARATOR);
      const field = pair.slice(0, cut);
      const value = pair.slice(cut + 1);
      const values = fields.get(field) ?? fields.set(field, new Map()).get(field)!;
      if (!values.has(value)) values.set(value, { value, inside: 0, outside: 0, seen: { inside: 0, outside: 0 } });
      const counts = values.get(value)!;
      counts[side] += table.counts[index]! / rates[stratum]!;
      counts.seen[side] += table.counts[index]!;
    }
  }
  return fields;
}

function candidatesOf(field: string, values: ValueCounts[], baseline: Baseline): CandidateValue[] {
  const high = unusuallyHigh(field, values);
  const shift = high && testSample(high, baseline);
  if (shift?.isRise)
    return [{ ...shift, field, value: `>${shift.value}`, term: `${writeFieldName(field)}>${shift.value}` }];
  return standoutsAmong(values, baseline).map((standout) => ({
    ...standout,
    field,
    term: fieldTerm(field, standout.value),
  }));
}

/** The strongest first, and the number of values that they were chosen from. */
export async function pickCandidateValues(
  scope: PatternScope,
  total: Tally,
  baseline: Baseline,
  onDone: (done: number) => void,
): Promise<{ candidates: CandidateValue[]; among: number }> {
  const rates = ratesFor(total);
  const counters = rates.map(() => new ValueCounter(CAPACITY));
  const namesSource = new Set(scope.parts.map(({ spec }) => spec.name)).size > 1;
  const workFor = (part: number): ValueSampleWork => ({
    kind: 'valueSample',
    filter: scope.filter,
    part,
    focus: scope.focus!,
    rates,
    namesSource,
  });
  for await (const strata of passOver(scope, workFor, onDone))
    for (const [stratum, values] of strata.entries()) counters[stratum]!.add(values);

  const fields = [...byField(counters, rates)];
  const candidates = fields
    .flatMap(([field, values]) => candidatesOf(field, [...values.values()], baseline))
    .sort((a, b) => b.evidence - a.evidence || byText(a.term, b.term))
    .slice(0, MAX_CANDIDATES);
  return { candidates, among: fields.reduce((sum, [, values]) => sum + values.size, 0) };
}
