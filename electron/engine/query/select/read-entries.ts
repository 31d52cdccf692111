// Turns a slice's rows into parsed entries. Every output format except the raw byte copy reads from here.
import type { Entry } from '../../../../shared/entry/entry.ts';
import type { EntryBytes } from '../../../../shared/format/parse/parser.ts';
import { LINE_FEED, withoutReturn } from '../../../../shared/text/codec.ts';
import { levelOfCode } from '../../../../shared/entry/level.ts';
import type { GroupFacts } from '../../../../shared/groups/grouping.ts';
import { joinFields } from '../../../../shared/groups/join-fields.ts';
import { entryBytes } from '../../core/blocks/entry-bytes.ts';
import { parserFor } from '../../core/blocks/parser-cache.ts';
import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import { chunksOf } from '../../io/bytes/extent.ts';
import { endOfNuls } from '../../io/bytes/holes.ts';
import { factsOf, type Group } from './group.ts';
import { END, MATCH_LENGTH, OFFSET } from '../../core/scan/matches.ts';
import type { Batch } from './batch.ts';
import { bufferedReaderOf } from '../../io/bytes/buffered-reader.ts';

export interface SliceEntry extends Entry {
  /** Without its final line break. */
  raw: string;
  /** That line break: LF, CRLF, or nothing at the end of a source. */
  lineBreak: string;
  /** The source's name. */
  source: string;
  offset: number;
  /** Set for an entry too long for memory: all of its text, in pieces. The rest comes from its beginning alone. */
  wholeText?: () => Iterable<string>;
  /** It is emitted again, whole, because more of its lines arrived while following. */
  isRevised: boolean;
  /** It does not match, and is included as context of an entry that does. */
  isContext?: boolean;
  /** Set for a row of a database: what identifies it there. `source` and `offset` say where it was loaded from. */
  rowKey?: string;
}

/** Changes an entry before it is written, for example by adding a field. */
export type EntryStep = (entry: SliceEntry) => void;

/** The entries of a batch, whose rows must not be joined. */
export type EntryReader = (batch: Batch) => Iterable<SliceEntry>;

function* textInPieces(spec: SourceSpec, from: number, until: number): Generator<string> {
  const decoder = new TextDecoder(spec.settings.encoding);
  let heldBack = '';
  for (const chunk of chunksOf(spec.extent, from, until)) {
    // Skip runs of NULs: they are not text, and escaping would make them six times larger.
    if (endOfNuls(chunk, 0, chunk.length) === chunk.length) continue;
    const text = heldBack + decoder.decode(chunk, { stream: true });
    heldBack = /\r?\n$|\r$/.exec(text.slice(-2))?.[0] ?? '';
    yield text.slice(0, text.length - heldBack.length);
  }
}

function finalLineBreak({ bytes, start, end }: EntryBytes): string {
  if (bytes[end - 1] !== LINE_FEED) return '';
  return withoutReturn(bytes, start, end - 1) < end - 1 ? '\r\n' : '\n';
}

export function readSliceEntry(spec: SourceSpec, offset: number, end: number): SliceEntry {
  const parser = parserFor(spec);
  const reader = bufferedReaderOf(spec.extent);
  const length = Math.min(end - offset, spec.geometry.entryBytes);
  const start = reader.load(spec.extent, offset, offset + length);
  const bytes = entryBytes(reader.bytes, start, start + length, offset, spec.extent);
  const { time, level, message, fields } = parser.parse(bytes);
  if (parser.holdsRows) {
    const { raw, source, offset: ownOffset, key: rowKey } = parser.rowOf(bytes);
    return { time, level, message, fields, raw, lineBreak: '\n', source, offset: ownOffset, rowKey, isRevised: false };
  }
  const raw = parser.rawText(bytes);
  const wholeText = length < end - offset ? () => textInPieces(spec, offset, end) : undefined;
  const lineBreak = wholeText ? '\n' : finalLineBreak(bytes);
  return { time, level, message, fields, raw, lineBreak, source: spec.name, offset, wholeText, isRevised: false };
}

/** A group as one entry, with the time and position of its first. */
function readGroup({ entries, level }: Group, facts: GroupFacts): SliceEntry {
  const parsed = entries.map(({ spec, offset, end }) => readSliceEntry(spec, offset, end));
  function* wholeText(): Generator<string> {
    for (const [index, entry] of parsed.entries()) {
      if (index > 0) yield parsed[index - 1]!.lineBreak || '\n';
      yield* entry.wholeText?.() ?? [entry.raw];
    }
  }
  return {
    ...parsed[0]!,
    level: levelOfCode(level),
    message: parsed.map(({ message }) => message).join('\n'),
    fields: joinFields(parsed, facts),
    raw: parsed
      .map(({ raw, lineBreak }, index) => (index < parsed.length - 1 ? raw + (lineBreak || '\n') : raw))
      .join(''),
    lineBreak: parsed.at(-1)!.lineBreak,
    wholeText: parsed.some((entry) => entry.wholeText) ? wholeText : undefined,
  };
}

export function entryReader(steps: readonly EntryStep[] = []): EntryReader {
  return function* ({ spec, matches, emittedUntil, groups, isContext }) {
    for (let at = 0; at < matches.length; at += MATCH_LENGTH) {
      const group = groups?.[at / MATCH_LENGTH];
      const facts = group && factsOf(group);
      const entry = facts ? readGroup(group, facts) : readSliceEntry(spec, matches[at + OFFSET]!, matches[at + END]!);
      entry.isContext = isContext;
      entry.isRevised = at === 0 && emittedUntil !== undefined;
      for (const step of steps) step(entry);
      yield entry;
    }
  };
}
