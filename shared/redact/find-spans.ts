// Finds what to mask in a text. Colour codes, JSON and quoted strings are separated first, and each piece is searched
// both raw and decoded, so an escape neither hides a value nor is cut in two.
import { addIpv4 } from './addresses.ts';
import { addCardNumbers } from './card-numbers.ts';
import { argumentSpans } from './command-lines.ts';
import { decodeEscapes, decodeJsonString, stripColours } from './decoded-text.ts';
import { detect } from './detectors.ts';
import { endOfString, readEmbeddedJson, type JsonValue } from './embedded-json.ts';
import { renamePairedValues } from './json-names.ts';
import type { KnownValues } from './known-values.ts';
import type { SensitiveNames } from './sensitive-names.ts';
import { matchesOf, moved, textBefore, type Span } from './span.ts';
import { addExpressionMatches } from './user-rules.ts';

/** What to look for besides the built-in shapes. */
export interface Search {
  names: SensitiveNames;
  expressions: readonly RegExp[];
  known: KnownValues | null;
}

/** Layers of escapes and JSON are followed this deep; below that the text is searched as it stands. */
const MAX_DEPTH = 8;
const OPENING = /\{\s{0,99}"|\[\s{0,99}["{]|="/g;
/** The name before JSON, perhaps with a type between them, as in Go's `"Authorization":[]string{"…"}`. */
const NAME_BEFORE = /(?<![\w.-])([\w.-]+)["'\]]{0,2}\s*(?:=>|[=:])\s*(?:\[\]\w+)?$/;

/** Most keys and values are such a word. What is known by its shape alone is longer, or has a run of digits. */
const SHORT_WORD = /^(?!\d{12})\w{0,19}$/;
/** Only an address or a card number, which is masked or not by the name of its field. */
const NUMBERS = /^[\d.]{7,19}$/;

function append(spans: Span[], found: Span[], by: number): void {
  if (found.length > 0) for (const span of moved(found, by)) spans.push(span);
}

function literalSpans(text: string, { names, expressions, known }: Search, name = ''): Span[] {
  let spans: Span[] = [];
  if (NUMBERS.test(text)) {
    addIpv4(text, name, spans);
    addCardNumbers(text, name, spans);
  } else if (text.length >= 3 && !SHORT_WORD.test(text)) {
    spans = known ? known.searchOnce(text, () => detect(text, names)) : detect(text, names);
  }
  addExpressionMatches(expressions, text, spans);
  known?.addSpans(text, spans);
  return spans;
}

/** Where both searches find the same range the first wins, so the placeholder is derived from the raw text. */
function plainSpans(text: string, search: Search, depth: number): Span[] {
  if (text === '') return [];
  const spans = literalSpans(text, search);
  const decoded = depth < MAX_DEPTH ? decodeEscapes(text) : null;
  if (decoded) for (const span of findSpans(decoded.text, search, depth + 1)) spans.push(decoded.toOriginal(span));
  return spans;
}

/** In a value that has a name, as a field's has. */
export function valueSpans(name: string, value: string, search: Search, depth = 0): Span[] {
  const whole = search.names.spanOf(name, value);
  if (whole) return [whole];
  return NUMBERS.test(value) ? literalSpans(value, search, name) : findSpans(value, search, depth);
}

function spansOfNumber(name: string, digits: string, search: Search): Span[] {
  if (digits.length < 12 && search.expressions.length === 0 && !search.names.classOf(name)) return [];
  const spans = valueSpans(name, digits, { ...search, known: null });
  // A part of a number cannot be replaced and leave JSON.
  return spans.slice(0, 1).map((span) => ({ ...span, start: 0, end: digits.length, needsQuotes: true }));
}

function spansOfString(name: string, original: string, search: Search, depth: number): Span[] {
  if (!original.includes('\\')) return valueSpans(name, original, search, depth + 1);
  const decoded = decodeJsonString(original);
  return valueSpans(name, decoded.text, search, depth + 1).map(decoded.toOriginal);
}

function addJsonValues(text: string, values: JsonValue[], search: Search, depth: number, spans: Span[]): void {
  renamePairedValues(text, values, search.names);
  const keySearch = { ...search, known: null };
  for (const { start, end, type, name } of values) {
    const original = text.slice(start, end);
    if (type === 'number') append(spans, spansOfNumber(name, original, search), start);
    else if (type === 'string') append(spans, spansOfString(name, original, search, depth), start);
    else if (search.expressions.length === 0 && SHORT_WORD.test(original)) continue;
    else if (original.includes('\\')) append(spans, spansOfString('', original, keySearch, depth), start);
    else append(spans, literalSpans(original, keySearch), start);
  }
  if (!values.some(({ start, type }) => type === 'string' && text[start] === '-')) return;
  const strings = values.filter(({ type }) => type === 'string');
  append(spans, argumentSpans(strings.map(({ start, end }) => ({ start, value: text.slice(start, end) }))), 0);
}

const nameBefore = (text: string, at: number): string => NAME_BEFORE.exec(textBefore(text, at, 60))?.[1] ?? '';

/** The spans may overlap, and come in any order. */
export function findSpans(text: string, search: Search, depth = 0): Span[] {
  if (text.includes('\x1b')) {
    const decoded = stripColours(text);
    if (decoded.text.length < text.length) return findSpans(decoded.text, search, depth).map(decoded.toOriginal);
  }
  if (depth > MAX_DEPTH || !text.includes('"')) return plainSpans(text, search, depth);
  const spans: Span[] = [];
  let done = 0;
  for (const { index } of matchesOf(OPENING, text)) {
    if (index < done) continue;
    if (text[index] === '=') {
      // A quoted value with escapes, as in logfmt. One that is named by another value stays with its name.
      const end = endOfString(text, index + 2);
      const name = end > 0 && text.slice(index, end).includes('\\') ? nameBefore(text, index + 1) : 'value';
      if (/^value$/i.test(name)) continue;
      append(spans, plainSpans(text.slice(done, index), search, depth), done);
      append(spans, spansOfString(name, text.slice(index + 2, end), search, depth), index + 2);
      done = end + 1;
      continue;
    }
    const { values, end } = readEmbeddedJson(text, index, nameBefore(text, index));
    // `ENV["NAME"] = …` is no array.
    const isSubscript = values.length === 1 && /^ ?(?:=|\[)/.test(text.slice(end, end + 2));
    if (values.length === 0 || isSubscript) continue;
    append(spans, plainSpans(text.slice(done, index), search, depth), done);
    addJsonValues(text, values, search, depth, spans);
    done = end;
  }
  append(spans, plainSpans(text.slice(done), search, depth), done);
  return spans;
}
