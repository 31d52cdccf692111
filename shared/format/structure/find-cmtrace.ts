import { Stamp } from '../../time/stamp.ts';
import type { FormatChoice } from '../choose-format.ts';
import type { KeyedFormat } from '../format.ts';
import type { SampleLine } from '../sample-line.ts';
import { CLIENT_OPENING, SERVER_MARK } from './cmtrace-records.ts';
import { compileStructure } from './compile-structure.ts';
import { visitSample, type Search } from './finding.ts';

const mayStartRecord = ({ text }: SampleLine): boolean =>
  text.startsWith(CLIENT_OPENING) || (text.endsWith('>') && text.includes(SERVER_MARK));

/** A text log that quotes a few such records has too many other lines. */
export function findCmTrace(declared: KeyedFormat, { lines, codec }: Search): FormatChoice | null {
  if (!lines.some(mayStartRecord)) return null;
  const records = compileStructure(declared, new Stamp(), codec)!;
  let stamped = 0;
  let strays = 0;
  visitSample(lines, (cursor) => {
    if (records.readHead(cursor)) stamped += Number(records.stamped);
    else if (records.isUnmatched(cursor)) strays++;
  });
  const isFound = stamped > 0 && (mayStartRecord(lines[0]!) || 2 * strays < stamped);
  return isFound ? { format: declared, dayOrder: null, warnings: [] } : null;
}
