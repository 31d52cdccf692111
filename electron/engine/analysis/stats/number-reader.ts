import type { FieldValue } from '../../../../shared/entry/entry.ts';
import { FieldUnits, plainNumberOf, type Dimension, type Unit } from '../../../../shared/query/units.ts';

/** The kinds of number that were met in a field. Zero is the same in every unit, so it does not count as plain. */
export type NumberKind = Dimension | 'plain';

/** Converts one field's values as a query does, and notes which kinds it has met. */
export class NumberReader {
  readonly units: FieldUnits;
  readonly kinds = new Set<NumberKind>();

  constructor(field: string) {
    this.units = new FieldUnits(field);
  }

  /** Whether both durations and sizes were met, which cannot be added up. */
  get isMixed(): boolean {
    return this.kinds.has('duration') && this.kinds.has('size');
  }

  /** The unit that values with units were converted to; null if there were none, or of both kinds. */
  get unit(): Unit | null {
    const dimension = [...this.kinds].find((kind) => kind !== 'plain');
    return dimension && !this.isMixed ? this.units.unitOf(dimension) : null;
  }

  /** NaN for a value that is no number. */
  read(value: FieldValue | undefined): number {
    const number = plainNumberOf(value);
    if (!Number.isNaN(number)) {
      if (number !== 0) this.kinds.add('plain');
      return number;
    }
    const quantity = this.units.quantityIn(value);
    if (!quantity) return NaN;
    this.kinds.add(quantity.dimension);
    return this.units.numberOf(quantity);
  }
}
