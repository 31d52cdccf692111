import type { FormatChoice } from '../choose-format.ts';
import type { KeyedFormat } from '../format.ts';
import type { SampleLine } from '../sample-line.ts';
import { CLIENT_OPENING, SERVER_MARK } from './cmtrace-records.ts';
import { confirmRecords } from './confirm-records.ts';
import type { Search } from './finding.ts';

const mayStartRecord = ({ text }: SampleLine): boolean =>
  text.startsWith(CLIENT_OPENING) || (text.endsWith('>') && text.includes(SERVER_MARK));

export function findCmTrace(declared: KeyedFormat, search: Search): FormatChoice | null {
  const { lines } = search;
  return lines.some(mayStartRecord) ? confirmRecords(declared, search, mayStartRecord(lines[0]!)) : null;
}
