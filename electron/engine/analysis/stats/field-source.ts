import type { FieldValue } from '../../../../shared/entry/entry.ts';
import { levelOfCode } from '../../../../shared/entry/level.ts';
import { plainInteger } from '../../../../shared/format/parse/core/field-values.ts';
import type { Parser } from '../../../../shared/format/parse/parser.ts';
import type { FieldSpan } from '../../../../shared/format/parse/core/syntax.ts';
import { readShape } from '../../../../shared/patterns/message-shapes.ts';
import { patternNamer } from '../../../../shared/patterns/pattern-set.ts';
import { PATTERN_FIELD } from '../../../../shared/patterns/placeholders.ts';
import { ShapeCache } from '../../../../shared/patterns/shape-cache.ts';
import { toIso } from '../../../../shared/time/micros.ts';
import type { WalkedEntry } from '../../core/blocks/entry-walk.ts';
import { parserFor } from '../../core/blocks/parser-cache.ts';
import type { SourceSpec } from '../../core/blocks/source-spec.ts';
import { LruCache } from '../../io/system/lru-cache.ts';
import type { NumberReader } from './number-reader.ts';
import { BARE, TEXT, type ValueTable } from './value-table.ts';

type ValueReader = (entry: WalkedEntry) => FieldValue | undefined;

/** Reads the built-in properties of an entry, which are counted like fields. */
function partReader(parser: Parser, name: string, sourceName: string): ValueReader | null {
  if (name === 'message') return (entry) => parser.parse(entry).message;
  if (name !== 'level' && name !== 'time' && name !== 'source') return null;
  const readOwn = parser.fieldReader(name);
  if (name === 'level') return (entry) => levelOfCode(entry.level) ?? readOwn(entry);
  if (name === 'time') return (entry) => (Number.isNaN(entry.time) ? readOwn(entry) : toIso(entry.time));
  return (entry) => readOwn(entry) ?? (parser.holdsRows ? parser.rowOf(entry).source : sourceName);
}

/** Reads one field of entries: directly from the line's bytes where it appears verbatim, otherwise by parsing. */
class FieldSource {
  readonly span: FieldSpan | null;
  readonly #read: ValueReader;

  /** `readPart` is set for a built-in property, which is not a field of the format. */
  constructor(parser: Parser, name: string, readPart: ValueReader | null) {
    this.#read = readPart ?? parser.fieldReader(name);
    this.span = readPart ? null : parser.fieldSpan(name);
  }

  /** Counts the entry's value and returns its index in the table; -1 if it has none. */
  countInto(table: ValueTable, entry: WalkedEntry): number {
    const span = this.#spanIn(entry);
    if (span) return table.addBytes(entry.bytes, span.start, span.end, span.isText ? TEXT : BARE);
    const value = this.#read(entry);
    return value === undefined ? -1 : table.addValue(value);
  }

  valueIn(entry: WalkedEntry): FieldValue | undefined {
    const span = this.#spanIn(entry);
    const integer = span ? plainInteger(entry.bytes, span.start, span.end) : -1;
    return integer >= 0 ? integer : this.#read(entry);
  }

  numberIn(entry: WalkedEntry, reader: NumberReader): number {
    return reader.read(this.valueIn(entry));
  }

  #spanIn({ bytes, start, lineEnd, coloured }: WalkedEntry): FieldSpan | null {
    return !coloured && isPlainStart(bytes[start]) && this.span?.find(bytes, start, lineEnd) ? this.span : null;
  }
}

/** False where a line may begin with NULs or a byte-order mark, which the parser has to take off first. */
export const isPlainStart = (byte: number | undefined): boolean => byte !== 0 && byte !== 0xef;

const sources = new LruCache<string, FieldSource>(128);

/** This thread's reader of a source's field. */
export function fieldSourceFor(spec: SourceSpec, name: string): FieldSource {
  const sourceName = name === 'source' ? spec.names.at(-1)! : '';
  const key = JSON.stringify([spec.settingsId, name, sourceName]);
  const parser = parserFor(spec);
  return sources.get(key, () => new FieldSource(parser, name, partReader(parser, name, sourceName)));
}

/** A reader that returns which of these patterns each message matches. */
export function patternSourceFor(spec: SourceSpec, patterns: readonly string[]): FieldSource {
  const parser = parserFor(spec);
  const known = new ShapeCache(patternNamer(patterns));
  return new FieldSource(parser, PATTERN_FIELD, (entry) => known.get(readShape(parser, entry)));
}
