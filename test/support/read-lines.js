import { UTF8 } from '../../electron/engine/io/bytes/codecs.ts';
import { BUILT_IN_FORMATS } from '../../shared/format/builtin/index.ts';
import { chooseStructure } from '../../shared/format/detect/choose-structure.ts';
import { Parser } from '../../shared/format/parse/parser.ts';
import { linesOfText } from '../../shared/format/user/check-samples.ts';
import { midnightOf } from '../../shared/time/calendar.ts';
import { toIso } from '../../shared/time/micros.ts';

const CLOCK = { zone: 'UTC', dateReferences: [{ offset: 0, wallTime: midnightOf(2026, 3, 1) }], dstFallBacks: [] };

/** Detects the format of `sampled`, and parses each of `rows` as an entry in it. */
export function readLines(rows, sampled = rows) {
  const { format, warnings } = chooseStructure(linesOfText(sampled.join('\n'), UTF8), BUILT_IN_FORMATS, UTF8, {});
  const parser = new Parser(format, CLOCK, UTF8);
  const entries = rows.map((row) => {
    const bytes = UTF8.encode(row);
    const lineEnd = row.includes('\n') ? bytes.indexOf(10) : bytes.length;
    const entry = parser.parse({ bytes, start: 0, lineEnd, end: bytes.length, offset: 0, coloured: false });
    return { ...entry, time: entry.time === null ? null : toIso(entry.time), fields: Object.fromEntries(entry.fields) };
  });
  return { format, warnings, entries, levels: entries.map(({ level }) => level) };
}
