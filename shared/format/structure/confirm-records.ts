import { Stamp } from '../../time/stamp.ts';
import type { FormatChoice } from '../choose-format.ts';
import type { KeyedFormat } from '../format.ts';
import { compileStructure } from './compile-structure.ts';
import { visitSample, type Search } from './finding.ts';

/**
 * Accepts the format if some of its records have a time. A text log that only quotes such records is rejected: it has
 * too many other lines, and its first line is not a record.
 */
export function confirmRecords(
  declared: KeyedFormat,
  { lines, codec }: Search,
  firstFits: boolean,
): FormatChoice | null {
  const records = compileStructure(declared, new Stamp(), codec)!;
  let stamped = 0;
  let unmatched = 0;
  visitSample(lines, (cursor) => {
    if (records.readHead(cursor)) stamped += Number(records.stamped);
    else if (records.isUnmatched(cursor)) unmatched++;
  });
  const isFound = stamped > 0 && (firstFits || 2 * unmatched < stamped);
  return isFound ? { format: declared, dayOrder: null, warnings: [] } : null;
}
