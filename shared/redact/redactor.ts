import type { Entry, FieldValue } from '../entry/entry.ts';
import { firstPiece, isMaskedInPieces, piecesToMask } from './cut-for-masking.ts';
import { mayHaveEscape } from './decoded-text.ts';
import { findSpans, valueSpans, type Search } from './find-spans.ts';
import { isTrivial, KnownValues } from './known-values.ts';
import { nameOfField } from './name-value-pairs.ts';
import { blockLineOf, leavesBlockOpen } from './pem-blocks.ts';
import { SensitiveNames } from './sensitive-names.ts';
import { disjoint, spanAt, type SensitiveKind, type Span } from './span.ts';
import { compileExpression, NO_RULES, type RedactionRules } from './user-rules.ts';

/** A keyed hash in hexadecimal, so that a placeholder cannot be reversed by trying every address. */
export type Digest = (text: string) => string;

type Texts = Pick<Entry, 'message' | 'fields'> & { raw: string; source: string };

const PLACEHOLDER_DIGITS = 10;
const MAX_CHECKED_SPANS = 20;
const MAX_CACHED = 20_000;
const MAX_CACHED_LENGTH = 100;

const isWorthRemembering = ({ kind, value }: Span): boolean =>
  (kind === 'user' || kind === 'secret') && !isTrivial(value);

/** Whether a second search for the values that were found in a text is sure to find no more of them. */
function coversEveryOccurrence(spans: Span[], text: string): boolean {
  if (spans.length > MAX_CHECKED_SPANS || text.includes('\x1b') || mayHaveEscape(text)) return false;
  return spans.filter(isWorthRemembering).every(({ start, value }) => {
    return !value.includes('\n') && text.indexOf(value) === start && !text.includes(value, start + 1);
  });
}

/** Flattens a concatenated string: V8 keeps it as a tree of its parts until it is searched. */
const flat = (text: string): string => (void /\0/.test(text), text);

/** Masks the entries of one slice, in their order. A placeholder is one word, so a masked log keeps its format. */
export class Redactor {
  readonly names: SensitiveNames;

  readonly #digest: Digest;
  readonly #search: Search;
  readonly #known = new KnownValues();
  readonly #placeholders = new Map<string, string>();
  /** The sources in which an entry has begun a PEM block that none has ended. */
  readonly #inBlock = new Set<string>();

  constructor(digest: Digest, rules: RedactionRules = NO_RULES) {
    this.names = new SensitiveNames(rules.names);
    this.#digest = digest;
    this.#search = { names: this.names, expressions: rules.expressions.map(compileExpression), known: this.#known };
  }

  /** Changes the entry, and returns what was masked in its raw text, or in the first piece of a long one. */
  maskEntry(entry: Texts): Span[] {
    const { message, fields } = entry;
    const named = this.#startEntry(entry);
    const inMessage = this.#spansIn(this.#beginningOf(message));
    const { revision } = this.#known;
    const inRaw = this.#spansIn(this.#beginningOf(entry.raw));
    const isCurrent = this.#known.revision === revision && !isMaskedInPieces(message);
    entry.message = isCurrent ? this.#replace(message, inMessage) : this.maskText(message);
    entry.fields = new Map();
    for (const [name, value] of fields)
      entry.fields.set(
        this.maskName(name),
        this.#maskField(nameOfField(name, fields, this.names), value, message, entry.message),
      );
    return this.#finishEntry(entry, named, inRaw);
  }

  /** The same for a caller that writes only the raw text, in half the time. It empties the message and the fields. */
  maskRawText(entry: Texts): void {
    const named = this.#startEntry(entry);
    // An unwrapped or unescaped message may reveal values that the raw text does not.
    if (!entry.raw.includes(entry.message)) this.#spansIn(this.#beginningOf(entry.message));
    this.#finishEntry(entry, named, this.#spansIn(this.#beginningOf(entry.raw)));
    entry.message = '';
    entry.fields.clear();
  }

  /** More text of the entry that was masked last. */
  maskText(text: string): string {
    const mask = (piece: string): string => this.#replace(piece, this.#spansIn(piece));
    return isMaskedInPieces(text)
      ? Array.from(piecesToMask([text], this.names), (piece) => flat(mask(piece))).join('')
      : mask(text);
  }

  maskName(name: string): string {
    if (this.#search.expressions.length === 0 && /^[A-Za-z_.]*$/.test(name)) return name;
    return this.#replace(name, disjoint(findSpans(name, { ...this.#search, known: null })));
  }

  placeholderOf(span: Pick<Span, 'kind' | 'value'>): string {
    // An address that serves as a user's name is still that address.
    const isEmail = span.kind === 'user' && /^[^\s@]{1,99}@[^\s@.]+\.[^\s@]+$/.test(span.value);
    const kind: SensitiveKind = isEmail ? 'email' : span.kind;
    const text = `${kind}:${isEmail ? span.value.toLowerCase() : span.value}`;
    let placeholder = this.#placeholders.get(text);
    if (placeholder === undefined) {
      placeholder = `${kind}-${this.#digest(text).slice(0, PLACEHOLDER_DIGITS)}`;
      if (this.#placeholders.size >= MAX_CACHED) this.#placeholders.clear();
      if (text.length <= MAX_CACHED_LENGTH) this.#placeholders.set(text, placeholder);
    }
    return placeholder;
  }

  /** Returns the values that are sensitive because of their field names. */
  #startEntry(entry: Texts): Span[] {
    this.#known.startEntry();
    this.#followBlock(entry);
    const named: Span[] = [];
    for (const [name, value] of entry.fields) {
      const span = this.names.classOf(name) && this.names.spanOf(name, String(value));
      if (span) named.push(span);
    }
    this.#remember(named);
    return named;
  }

  #finishEntry(entry: Texts, named: Span[], found: Span[]): Span[] {
    const { raw } = entry;
    // A short value with no name next to it in the text is a positional field, as in an access log.
    const positional = named.filter(({ value }) => isTrivial(value) && !found.some((span) => span.value === value));
    for (const span of positional) this.#known.remember(span);
    const spans = positional.length > 0 ? this.#spansIn(this.#beginningOf(raw)) : found;
    entry.raw = isMaskedInPieces(raw) ? this.maskText(raw) : this.#replace(raw, spans);
    entry.source = this.maskName(entry.source);
    return spans;
  }

  #beginningOf(text: string): string {
    return isMaskedInPieces(text) ? firstPiece(text, this.names) : text;
  }

  #followBlock({ message, source }: Texts): void {
    const line = this.#inBlock.has(source) ? blockLineOf(message) : undefined;
    if (line) this.#known.remember({ ...spanAt(0, line, 'secret'), isGuess: true });
    const goesOn = line !== undefined || (this.#inBlock.has(source) && message === '');
    if (leavesBlockOpen(message, goesOn)) this.#inBlock.add(source);
    else this.#inBlock.delete(source);
  }

  #remember(spans: Span[]): void {
    for (const span of spans) {
      if (!isWorthRemembering(span)) continue;
      this.#known.remember(span);
      // A wrapper's prefixes or quotes may stand between the lines in the raw text.
      const lines = span.value.includes('\n') ? span.value.split('\n').map((line) => line.trim()) : [];
      for (const value of lines) if (!isTrivial(value)) this.#known.remember({ ...span, value, isGuess: true });
    }
  }

  /** Searches again if the text itself made a value known, which may stand elsewhere in it too. */
  #spansIn(text: string): Span[] {
    const { revision } = this.#known;
    const spans = findSpans(text, this.#search);
    this.#remember(spans);
    const isComplete = this.#known.revision === revision || coversEveryOccurrence(spans, text);
    return disjoint(isComplete ? spans : findSpans(text, this.#search));
  }

  #maskField(name: string, value: FieldValue, message: string, maskedMessage: string): FieldValue {
    if (value === null || typeof value === 'boolean') return value;
    const text = String(value);
    if (isMaskedInPieces(text) && !this.names.spanOf(name, text)) return this.maskText(text);
    const spans = valueSpans(name, text, this.#search);
    if (spans.length > 0) return this.#replace(text, disjoint(spans));
    // The pair was read from within something that the message no longer shows, such as a cookie header.
    const wasIn = (whole: string): boolean => whole.includes(`${name}=${text}`) || whole.includes(`${name}="${text}`);
    const isGone = maskedMessage !== message && wasIn(message) && !wasIn(maskedMessage);
    return isGone ? this.placeholderOf({ kind: 'secret', value: text }) : value;
  }

  #replace(text: string, spans: Span[]): string {
    let masked = '';
    let done = 0;
    for (const span of spans) {
      const placeholder = this.placeholderOf(span);
      masked += text.slice(done, span.start) + (span.needsQuotes ? `"${placeholder}"` : placeholder);
      done = span.end;
    }
    return masked + text.slice(done);
  }
}
