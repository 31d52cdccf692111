import type { Entry, FieldValue } from '../../entry/entry.ts';
import { withoutAnsi } from '../../text/ansi.ts';
import { LINE_FEED, endOfLine, type Codec } from '../../text/codec.ts';
import { midnightOf } from '../../time/calendar.ts';
import { HOUR, toIso } from '../../time/micros.ts';
import { BUILT_IN_FORMATS } from '../builtin/index.ts';
import { fitFormat } from '../detect/lines/detect-format.ts';
import type { Format, Sample } from '../definition/format.ts';
import { Parser, type EntryBytes } from '../parse/parser.ts';
import { isStructured, isTimed } from '../definition/parse-settings.ts';
import type { SampleLine } from '../definition/sample-line.ts';
import { chooseStructure } from '../detect/choose-structure.ts';

/** Supplies the year and date for sample timestamps that lack them. */
const SAMPLE_DATE_REFERENCE = { offset: 0, wallTime: midnightOf(2026, 3, 1) + HOUR };

/** Splits a text into the lines that format detection takes. */
export function linesOfText(text: string, codec: Codec): SampleLine[] {
  let offset = 0;
  return text.split('\n').map((line) => {
    const plain = withoutAnsi(line.replace(/\r$/, ''));
    const sampleLine = { offset, bytes: codec.encode(plain), text: plain };
    offset += codec.encode(line).length + 1;
    return sampleLine;
  });
}

/** The first entry of the text that the format recognises. */
export function parseSample(declared: Format, text: string, codec: Codec): Entry | null {
  const lines = linesOfText(text, codec);
  const format = isStructured(declared)
    ? chooseStructure(lines, BUILT_IN_FORMATS, codec, { format: declared }).format
    : fitFormat(declared, lines, codec);
  const parser = new Parser(
    format,
    { zone: format.time?.zone ?? 'UTC', dateReferences: [SAMPLE_DATE_REFERENCE], dstFallBacks: [] },
    codec,
  );
  const bytes = codec.encode(text.endsWith('\n') ? text : `${text}\n`);
  let entry: EntryBytes | null = null;
  for (let start = 0; start < bytes.length; start = bytes.indexOf(LINE_FEED, start) + 1) {
    const lineEnd = endOfLine(bytes, start, bytes.length);
    if (!parser.startsEntry(bytes, start, lineEnd, start, true)) continue;
    if (entry) return parser.parse({ ...entry, end: start });
    if (parser.recognised) entry = { bytes, start, lineEnd, end: bytes.length, offset: start, coloured: true };
  }
  return entry && parser.parse(entry);
}

function valueIn(entry: Entry, name: string): FieldValue {
  if (name === 'time') return entry.time === null ? null : toIso(entry.time);
  if (name === 'level' || name === 'message') return entry[name];
  return entry.fields.get(name) ?? null;
}

/** An expected time may leave out the zeros that end its fraction. */
const withShortFraction = (time: FieldValue): string => String(time).replace(/(?:\.0+|(\.\d*?)0+)Z$/, '$1Z');

/**
 * Compares the parsed sample with its expected values, and returns a sentence for each mismatch. Null expects no value.
 */
export function checkSample(format: Format, { text, expect }: Sample, codec: Codec): string[] {
  const entry = parseSample(format, text, codec);
  if (!entry) return [`the format does not match ${JSON.stringify(text)}.`];
  if (isTimed(format) && entry.time === null && !Object.hasOwn(expect, 'time')) {
    return [`time is missing: the time format does not fit the timestamp in ${JSON.stringify(text)}.`];
  }
  return Object.entries(expect).flatMap(([name, expected]) => {
    const actual = valueIn(entry, name);
    if (name === 'time' ? withShortFraction(actual) === withShortFraction(expected) : actual === expected) return [];
    const describe = (value: FieldValue): string => (value === null ? 'missing' : JSON.stringify(value));
    return [`${name} is ${describe(actual)}, but should be ${describe(expected)}.`];
  });
}
