import { BASE_UNIT_NAMES } from '../../../../shared/query/unit-warning.ts';
import { createWarning } from '../../../../shared/warning.ts';
import type { NumberReader } from '../../analysis/stats/number-reader.ts';
import type { Source } from '../../core/source/source.ts';
import { checkForDetachedUnits } from '../../query/log/query-check.ts';
import type { Call } from './call.ts';

/** Warns where the numbers that were read from a field may not be comparable. */
export async function warnOfUnits(measured: NumberReader, field: string, sources: Source[], call: Call): Promise<void> {
  const { unit, kinds, units } = measured;
  const ignored = kinds.has('plain') ? await checkForDetachedUnits(sources, field, call.signal) : null;
  if (ignored) {
    call.onWarning(ignored);
  } else if (measured.isMixed) {
    const message = `${field} holds both durations and sizes, so its figures mix the two. Narrow the query to one kind.`;
    call.onWarning(createWarning('unit-mismatch', message, { field }));
  } else if (unit && kinds.has('plain') && !units.named) {
    const message = `Some values of ${field} have no unit, and were taken as ${BASE_UNIT_NAMES[unit.dimension]}. If that is wrong, narrow the query.`;
    call.onWarning(createWarning('unit-assumed', message, { field, unit: unit.symbol }));
  }
}
