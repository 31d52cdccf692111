import { Stamp } from '../../time/stamp.ts';
import type { FormatChoice } from '../choose-format.ts';
import type { KeyedFormat } from '../format.ts';
import { compileStructure } from './compile-structure.ts';
import { visitSample, type Search } from './finding.ts';

/**
 * Chooses the format if some of its records hold a time. A text log that quotes such records has too many other
 * lines, and its first line does not fit.
 */
export function confirmRecords(
  declared: KeyedFormat,
  { lines, codec }: Search,
  firstFits: boolean,
): FormatChoice | null {
  const records = compileStructure(declared, new Stamp(), codec)!;
  let stamped = 0;
  let strays = 0;
  visitSample(lines, (cursor) => {
    if (records.readHead(cursor)) stamped += Number(records.stamped);
    else if (records.isUnmatched(cursor)) strays++;
  });
  const isFound = stamped > 0 && (firstFits || 2 * strays < stamped);
  return isFound ? { format: declared, dayOrder: null, warnings: [] } : null;
}
