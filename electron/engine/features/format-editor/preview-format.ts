// A source's sampled lines as a format that is still being written would read them.
import type { FormatPreview, PreviewLine } from '../../../../shared/api/format-model.ts';
import type { Format } from '../../../../shared/format/definition/format.ts';
import { Parser, type EntryBytes } from '../../../../shared/format/parse/parser.ts';
import type { SampleLine } from '../../../../shared/format/definition/sample-line.ts';
import { chooseStructure } from '../../../../shared/format/detect/choose-structure.ts';
import { readFormatFile } from '../../../../shared/format/user/read-format-file.ts';
import { MILLISECOND } from '../../../../shared/time/micros.ts';
import { entryBytes } from '../../core/blocks/entry-bytes.ts';
import { ANY_ENTRY, firstEntryStart } from '../../core/blocks/find-entry-start.ts';
import { UTF8 } from '../../io/bytes/codecs.ts';
import { readRange } from '../../io/bytes/extent.ts';
import { withTimeout } from '../../core/blocks/regex-timeout.ts';
import { knownFormats } from '../../core/formats/known-formats.ts';
import { sampleLines } from '../../core/source/sample-lines.ts';
import { resolveClock } from '../../core/source/resolve-clock.ts';
import type { Source } from '../../core/source/source.ts';

const MAX_LINES = 300;
const ENTRY_BYTES = 32 * 1024;
const SHOWN_LENGTH = 500;
const SHOWN_FIELDS = 30;
const MAX_SECONDS = 3;

/** The user's overrides for the source's timestamps. */
export interface TimeOverrides {
  zone?: string;
  year?: number;
}

export interface Trial {
  parser: Parser;
  lines: { shown: PreviewLine; entry: EntryBytes | null }[];
}

function tryLine({ spec: { extent } }: Source, parser: Parser, { offset, text }: SampleLine): Trial['lines'][number] {
  const raw = readRange(extent, offset, offset + ENTRY_BYTES);
  const { lineEnd, source } = entryBytes(raw, 0, raw.length, offset, extent);
  const around = source && { length: raw.length, source, timesOnly: false };
  const starts = parser.startsEntry(raw, 0, lineEnd, offset, true, around);
  const line = { offset, text: text.slice(0, SHOWN_LENGTH), entry: null };
  if (parser.isUnmatched(raw, 0, lineEnd, true)) return { shown: { ...line, kind: 'unmatched' }, entry: null };
  if (!starts) return { shown: { ...line, kind: 'continuation' }, entry: null };

  const end =
    firstEntryStart(extent, parser, offset + 1, offset + raw.length, ANY_ENTRY)?.offset ?? offset + raw.length;
  const bytes = entryBytes(raw, 0, end - offset, offset, extent);
  const { time, level, message, fields } = parser.parse(bytes);
  const entry: PreviewLine['entry'] = {
    time,
    level,
    message: message.split('\n', 1)[0]!.slice(0, SHOWN_LENGTH),
    fields: [...fields]
      .slice(0, SHOWN_FIELDS)
      .map(([name, value]) => [name, typeof value === 'string' ? value.slice(0, SHOWN_LENGTH) : value]),
  };
  return { shown: { ...line, kind: parser.timed && time === null ? 'untimed' : 'entry', entry }, entry: bytes };
}

export function tryFormat(source: Source, declared: Format, timeOverrides: TimeOverrides): Trial {
  const { extent } = source.spec;
  const { codec } = source.parser;
  const modified = Math.round(source.origin.modified) * MILLISECOND;
  return withTimeout(() => {
    const sample = sampleLines(extent, codec);
    const { format } = chooseStructure(sample, knownFormats(), codec, { format: declared }, modified);
    const zone = format.time?.zone ?? timeOverrides.zone ?? null;
    const { clock } = resolveClock(extent, format, codec, { zone, year: timeOverrides.year ?? null, modified });
    const parser = new Parser(format, clock, codec);
    const written = sample.filter(({ text }) => text.trim() !== '');
    const stride = Math.ceil(written.length / MAX_LINES);
    const lines = written.filter((_, index) => index % stride === 0).map((line) => tryLine(source, parser, line));
    return { parser, lines };
  }, MAX_SECONDS);
}

export function previewFormat(source: Source, text: string, timeOverrides: TimeOverrides): FormatPreview {
  const { format, errors } = readFormatFile(text, 'draft', UTF8);
  return {
    mistakes: errors,
    lines: format && tryFormat(source, format, timeOverrides).lines.map(({ shown }) => shown),
  };
}
