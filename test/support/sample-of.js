import { UTF8 } from '../../electron/engine/io/bytes/codecs.ts';
import { BUILT_IN_FORMATS } from '../../shared/format/builtin/index.ts';
import { chooseFormat } from '../../shared/format/detect/lines/choose-format.ts';
import { Parser } from '../../shared/format/parse/parser.ts';

export const MODIFIED = Date.UTC(2026, 11, 20) * 1000;

export function sampleOf(texts) {
  let offset = 0;
  return texts.map((text) => {
    const line = { offset, bytes: UTF8.encode(text), text };
    offset += line.bytes.length + 1;
    return line;
  });
}

/** For each line, the entry that it starts, or null. Timestamps are read in UTC, and those without a year in 2026. */
export function entriesOf(format, texts) {
  const dateReferences = [{ offset: 0, wallTime: Date.UTC(2026, 6, 1) * 1000 }];
  const parser = new Parser(format, { zone: format.time?.zone ?? 'UTC', dateReferences, dstFallBacks: [] }, UTF8);
  return sampleOf(texts).map(({ bytes, offset }) => {
    if (!parser.startsEntry(bytes, 0, bytes.length, offset, false)) return null;
    const { length } = bytes;
    const { time, level, message, fields } = parser.parse({ bytes, start: 0, lineEnd: length, end: length, offset });
    const iso = time === null ? null : new Date(Math.floor(time / 1000)).toISOString();
    return { time, iso, level, message, fields: Object.fromEntries(fields) };
  });
}

/** The format that Kerf chooses for these lines, and what it reads in them. */
export function readLines(texts, { known = BUILT_IN_FORMATS, modified = MODIFIED, ...overrides } = {}) {
  const choice = chooseFormat(sampleOf(texts), known, UTF8, overrides, modified);
  return { ...choice, entries: entriesOf(choice.format, texts) };
}
