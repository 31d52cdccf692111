import { ShapeCache } from '../patterns/shape-cache.ts';
import { PatternSet } from '../patterns/pattern-set.ts';
import { readShape } from '../patterns/message-shapes.ts';
import { NO_LEVEL, type LevelCode } from '../entry/level.ts';
import type { EntryBytes, Parser } from '../format/parse/parser.ts';
import { PATTERN_FIELD, hasPlaceholder } from '../patterns/placeholders.ts';
import { withoutAnsi } from '../text/ansi.ts';
import { isAscii } from '../text/codec.ts';
import { unescapeJson } from '../text/escapes.ts';
import { foldCase } from '../text/fold-case.ts';
import { caseVariants } from './case-variants.ts';
import { isDecidedByCode, levelsPassing } from './level-sets.ts';
import type { FieldTerm, Query } from './query.ts';
import { watched } from '../regex/regex-watch.ts';
import { hidingLiterals, variantLiterals, type Literal } from './required-literals.ts';
import { compileValueTest } from './value-test.ts';

/** A part of an entry's text. Adjacent windows overlap, so a match at the edge of one is whole in the next. */
export interface TextWindow {
  text: string;
  cutAtStart: boolean;
  cutAtEnd: boolean;
}

/** An entry to be tested against a query. */
export interface Candidate extends EntryBytes {
  level: LevelCode;
  /** Set when the entry is too long for memory and `bytes` hold only its beginning: reads all of it. */
  windows: (() => Iterable<TextWindow>) | null;
}

/** Searches the block that holds the candidates, many hits at a time. */
export interface Finder {
  /** The literal's length in bytes. */
  readonly length: number;
  /** The index of the first hit at or after `from`, or a number beyond the block. */
  next(from: number): number;
}

export interface QueryContext {
  parser: Parser;
  /** What the field `source` is compared with. */
  sourceNames: readonly string[];
  finderFor(literal: Literal): Finder;
  /** Finds any of several literals, none of which is ASCII. */
  nonAsciiFinderFor(literals: readonly Literal[]): Finder;
}

export type EntryTest = (entry: Candidate) => boolean;

const holds = (finder: Finder, entry: Candidate): boolean => finder.next(entry.start) + finder.length <= entry.end;

/** Tries the text as it is written and, where it has escapes or a wrapper, as it reads. */
function compileTextTest(test: (window: TextWindow) => boolean, { parser }: QueryContext): EntryTest {
  if (parser.holdsRows) {
    return (entry) => {
      const { raw, texts } = parser.rowOf(entry);
      const isIn = (text: string): boolean => test({ text: withoutAnsi(text), cutAtStart: false, cutAtEnd: false });
      return texts.length > 0 ? texts.some(isIn) : isIn(raw);
    };
  }
  const passes = (window: TextWindow): boolean =>
    test({ ...window, text: withoutAnsi(window.text) }) ||
    (parser.escapesText &&
      window.text.includes('\\') &&
      test({ ...window, text: withoutAnsi(unescapeJson(window.text)) }));
  return (entry) => {
    const readable = parser.decodedText(entry);
    if (readable !== null && passes({ text: readable, cutAtStart: false, cutAtEnd: entry.windows !== null }))
      return true;
    if (entry.windows === null) return passes({ text: parser.rawText(entry), cutAtStart: false, cutAtEnd: false });
    for (const window of entry.windows()) if (passes(window)) return true;
    return false;
  };
}

function compileText(text: string, context: QueryContext): EntryTest {
  const folded = foldCase(text);
  const inText = compileTextTest((window) => foldCase(window.text).includes(folded), context);
  if (context.parser.holdsRows || folded === '' || !isAscii(folded) || /[\0\r\n]/.test(folded)) return inText;
  const finder = context.finderFor({ text: folded, caseBlind: true });
  const backslash = context.parser.escapesText ? context.finderFor({ text: '\\', caseBlind: false }) : null;
  const hiding = [
    ...(backslash ? [backslash] : []),
    ...hidingLiterals(context.parser, [folded]).map(context.finderFor),
  ];
  const variants = variantLiterals(caseVariants(folded), context.parser);
  if (variants.length > 0) hiding.push(context.nonAsciiFinderFor(variants));
  const escape = context.finderFor({ text: '\x1b', caseBlind: false });
  return (entry) => {
    if (entry.windows !== null || (entry.coloured && holds(escape, entry))) return inText(entry);
    if (holds(finder, entry)) return true;
    for (let i = 0; i < hiding.length; i++) if (holds(hiding[i]!, entry)) return inText(entry);
    return false;
  };
}

/** A match that starts this near a window's cut end starts inside the next window too. */
export const WINDOW_OVERLAP = 16 * 1024;

function compileRegex(regex: RegExp, context: QueryContext): EntryTest {
  const global = new RegExp(regex, `${regex.flags}g`);
  return compileTextTest(({ text, cutAtStart, cutAtEnd }) => {
    if (!cutAtStart && !cutAtEnd) return watched(regex).test(text);
    global.lastIndex = cutAtStart ? 4 : 0;
    const match = watched(global).exec(text);
    return match !== null && !(cutAtEnd && match.index > text.length - WINDOW_OVERLAP / 8);
  }, context);
}

/** The term `pattern="…"`. It needs only the entry, so it works on any log and while following. */
function compilePatternTest(patterns: readonly string[], parser: Parser): (entry: EntryBytes) => boolean {
  const set = new PatternSet([...new Set(patterns)]);
  const fits = new ShapeCache((shape) => set.matching(shape).length > 0);
  return (entry) => fits.get(readShape(parser, entry));
}

function compileField(term: FieldTerm, context: QueryContext): EntryTest {
  const { parser, sourceNames } = context;
  const passes = compileValueTest(term);
  if (term.field === 'message') return (entry) => passes(parser.parse(entry).message);

  const read = parser.fieldReader(term.field);
  const withoutField = term.kind === 'contains' ? compileText(term.typed, context) : () => false;
  const ownField: EntryTest = (entry) => {
    const value = read(entry);
    return value === undefined ? withoutField(entry) : passes(value);
  };
  if (term.field === PATTERN_FIELD && term.kind === 'equals') {
    const fits = compilePatternTest(term.values, parser);
    // A log's own field named `pattern` can still be queried.
    return term.values.every(hasPlaceholder) ? fits : (entry) => fits(entry) || ownField(entry);
  }
  if (term.field === 'source') {
    // Logs often have a field of this name too; either may match.
    if (!parser.holdsRows && sourceNames.some(passes)) return () => true;
    return (entry) => {
      if (parser.holdsRows && passes(parser.rowOf(entry).source)) return true;
      const value = read(entry);
      return value !== undefined && passes(value);
    };
  }
  if (term.field !== 'level') return ownField;

  const levels = levelsPassing(term);
  if (isDecidedByCode(term)) return (entry) => ((levels >> entry.level) & 1) === 1;
  return (entry) => (entry.level === NO_LEVEL ? ownField(entry) : ((levels >> entry.level) & 1) === 1);
}

/** Roughly what a test costs an entry, so that the cheap ones go first. */
function costOf(query: Query): number {
  if ('parts' in query) return query.parts.reduce((sum, part) => sum + costOf(part), 0);
  if (query.kind === 'not') return costOf(query.part);
  if (query.kind === 'text') return 2;
  if (query.kind === 'regex' || query.kind === 'unmatched') return 20;
  return query.field === 'level' ? 1 : query.field === 'message' ? 50 : 10;
}

export function compileQuery(query: Query, context: QueryContext): EntryTest {
  switch (query.kind) {
    case 'and':
    case 'or': {
      const tests = query.parts.toSorted((a, b) => costOf(a) - costOf(b)).map((part) => compileQuery(part, context));
      const decisive = query.kind === 'or';
      return (entry) => {
        for (let i = 0; i < tests.length; i++) if (tests[i]!(entry) === decisive) return decisive;
        return !decisive;
      };
    }
    case 'not': {
      const test = compileQuery(query.part, context);
      return (entry) => !test(entry);
    }
    case 'text':
      return compileText(query.text, context);
    case 'unmatched':
      return (entry) => context.parser.holdsUnmatched(entry);
    case 'regex':
      return compileRegex(query.regex, context);
    default:
      return compileField(query, context);
  }
}
