import type { FieldValue } from '../../../../shared/entry/entry.ts';
import { NumberReader, type NumberKind } from '../stats/number-reader.ts';
import { MISSING, NUMERIC, TEXTUAL } from './sort-rows.ts';

/** How many of the sorted entries have each kind of key, by the kind. */
export type KeyCounts = [numeric: number, textual: number, missing: number];

/** What was met in the field, for counts and warnings. */
export interface KeySummary {
  counts: KeyCounts;
  numberKinds: NumberKind[];
}

/** Turns one field's values into sort keys. Its properties hold the last key, so that reading allocates nothing. */
export class KeyReader {
  kind = MISSING;
  number = 0;
  text = '';

  readonly numbers: NumberReader;
  readonly counts: KeyCounts = [0, 0, 0];

  constructor(field: string) {
    this.numbers = new NumberReader(field);
  }

  get summary(): KeySummary {
    return { counts: this.counts, numberKinds: [...this.numbers.kinds] };
  }

  read(value: FieldValue | undefined): void {
    const number = this.numbers.read(value);
    if (!Number.isNaN(number)) {
      this.kind = NUMERIC;
      this.number = number;
      this.text = Math.abs(number) > Number.MAX_SAFE_INTEGER ? digitsOf(value, number) : '';
    } else {
      this.kind = value === undefined || value === null ? MISSING : TEXTUAL;
      this.number = 0;
      this.text = this.kind === TEXTUAL ? String(value) : '';
    }
    this.counts[this.kind]!++;
  }

  addSummary({ counts, numberKinds }: KeySummary): void {
    for (const [kind, count] of counts.entries()) this.counts[kind]! += count;
    for (const kind of numberKinds) this.numbers.kinds.add(kind);
  }
}

/** All the digits of a huge number, which keep neighbouring ids and nanosecond times apart. */
function digitsOf(value: FieldValue | undefined, number: number): string {
  if (!Number.isFinite(number)) return '';
  const integer = typeof value === 'string' && /^[+-]?\d+$/.test(value) ? BigInt(value) : BigInt(number);
  return String(integer).replace('-', '');
}
