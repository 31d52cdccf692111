import type { FormatChoice } from '../lines/choose-format.ts';
import type { KeyedFormat } from '../../definition/format.ts';
import type { StructureSearch } from './structure-search.ts';
import { DATE_LINE } from '../../parse/records/w3c-date.ts';

/** Detects the W3C format by a `#Fields` line that names a time, and a date unless a `#Date` line gives it. */
export function findW3c(declared: KeyedFormat, { lines }: StructureSearch): FormatChoice | null {
  const directives = lines.filter(({ text }) => text[0] === '#').map(({ text }) => text);
  const isDated = directives.some((text) => DATE_LINE.test(text));
  const namesTimestamp = (text: string): boolean =>
    /^#Fields:.*\stime(?:\s|$)/.test(text) && (isDated || /\sdate(?:\s|$)/.test(text));
  if (!directives.some(namesTimestamp)) return null;
  // The standard asks for UTC, but Windows Firewall says that it does otherwise.
  const isLocal = directives.some((text) => /^#Time Format: *Local/i.test(text));
  const format = isLocal ? { ...declared, time: { format: declared.time?.format } } : declared;
  return { format, dayOrder: null, warnings: [] };
}
