// Finds what to mask in a text. Colours, JSON and quoted strings are taken apart first, and each piece is searched as it
// reads, so an escape neither hides a value nor is cut in two.
import { addAddresses } from './addresses.ts';
import { uncoloured, unescaped } from './decoded-text.ts';
import { endOfString, readJsonStretch, type JsonValue } from './json-stretch.ts';
import type { KnownValues } from './known-values.ts';
import { addNamedValues } from './named-values.ts';
import { addPemBlocks } from './pem-blocks.ts';
import { addPhrases } from './phrases.ts';
import { classOfName, namedValueSpan } from './sensitive-names.ts';
import { matchesOf, moved, type Span } from './span.ts';

/** JSON within strings within JSON is followed this deep; below that it is searched as plain text. */
const DEEPEST = 6;
const OPENING = /\{\s{0,99}"|\[\s{0,99}["{]|="/g;
const NAME_BEFORE = /([\w.-]+)["']?\s*[=:]\s*$/;

function append(spans: Span[], found: Span[], by: number): void {
  if (found.length > 0) for (const span of moved(found, by)) spans.push(span);
}

/** Most keys and values are such a word. The shortest thing that is known by its shape alone is longer. */
const SHORT_WORD = /^\w{0,19}$/;

/** What the text gives away by itself. */
function ownSpans(text: string): Span[] {
  const spans: Span[] = [];
  addAddresses(text, spans);
  addNamedValues(text, spans);
  addPhrases(text, spans);
  addPemBlocks(text, spans);
  return spans;
}

function plainSpans(text: string, known: KnownValues | null): Span[] {
  const isBare = text.length < 3 || SHORT_WORD.test(text);
  const spans = isBare ? [] : known ? known.searchOnce(text, ownSpans) : ownSpans(text);
  known?.addSpans(text, spans);
  return spans;
}

/** In a value that has a name, as a field's has. */
export function valueSpans(name: string, value: string, known: KnownValues | null, depth = 0): Span[] {
  const whole = namedValueSpan(name, value);
  if (whole) return [whole];
  return classOfName(name) === 'version' && /^[\d.]+$/.test(value) ? [] : findSpans(value, known, depth);
}

function spansOfJson(text: string, { start, end, type, name }: JsonValue, known: KnownValues | null, depth: number) {
  const spelling = text.slice(start, end);
  if (type === 'number') {
    const span = namedValueSpan(name, spelling);
    return span ? [{ ...span, needsQuotes: true }] : [];
  }
  const search = (value: string): Span[] =>
    type === 'key' ? plainSpans(value, null) : valueSpans(name, value, known, depth + 1);
  if (!spelling.includes('\\')) return search(spelling);
  const decoded = unescaped(spelling);
  return search(decoded.text).map(decoded.spelled);
}

/** The JSON, or the quoted value with escapes, that opens at `at`. */
function stretchAt(text: string, at: number): { values: JsonValue[]; end: number } | null {
  const nameBefore = (end: number): string => NAME_BEFORE.exec(text.slice(Math.max(0, end - 60), end))?.[1] ?? '';
  if (text[at] !== '=') return readJsonStretch(text, at, nameBefore(at));
  const end = endOfString(text, at + 2);
  if (end < 0 || !text.slice(at, end).includes('\\')) return null;
  return { values: [{ start: at + 2, end, type: 'string', name: nameBefore(at + 1) }], end: end + 1 };
}

/** The spans may overlap, and come in any order. */
export function findSpans(text: string, known: KnownValues | null, depth = 0): Span[] {
  if (text.includes('\x1b')) {
    const decoded = uncoloured(text);
    return findSpans(decoded.text, known, depth).map(decoded.spelled);
  }
  if (depth > DEEPEST || !text.includes('"')) return plainSpans(text, known);
  const spans: Span[] = [];
  let done = 0;
  for (const { index } of matchesOf(OPENING, text)) {
    const stretch = index < done ? null : stretchAt(text, index);
    if (!stretch || stretch.values.length === 0) continue;
    append(spans, plainSpans(text.slice(done, index), known), done);
    for (const value of stretch.values) append(spans, spansOfJson(text, value, known, depth), value.start);
    done = stretch.end;
  }
  append(spans, plainSpans(text.slice(done), known), done);
  return spans;
}
