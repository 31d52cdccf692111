// Users and secrets that were recognised once, to be masked wherever else they appear as a word.
import { isEverydayWord } from './ordinary-words.ts';
import { matchesOf, spanAt, type Span } from './span.ts';

const MAX_REMEMBERED = 50_000;
const MAX_SEARCHED_OF_ENTRY = 200;
const MAX_KEPT_SEARCHES = 16;

const WORD = /[\p{L}\d_]+(?:[.-][\p{L}\d_]+)*/gu;
const ONE_WORD = /^(?=.{3,200}$)[\p{L}\d_]+(?:[.-][\p{L}\d_]+)*$/u;
const WORD_CHARACTER = /[\p{L}\d]/u;

/** It could as well be a count, a status or part of a timestamp. */
export const isTrivial = (value: string): boolean => value.length < 2 || /^[\d.:-]{0,4}$/.test(value);

function standsAlone(text: string, start: number, end: number): boolean {
  const touches = (inner: number, outer: number): boolean =>
    WORD_CHARACTER.test(text[inner]!) && WORD_CHARACTER.test(text[outer] ?? '');
  if (touches(start, start - 1) || touches(end - 1, end)) return false;
  const isInNumber =
    /\d[.:/-]$/.test(text.slice(Math.max(0, start - 2), start)) || /^[.:/-]\d/.test(text.slice(end, end + 2));
  return !(isInNumber && /^\d+$/.test(text.slice(start, end)));
}

export class KnownValues {
  /** Rises with each value that was not being looked for. */
  revision = 0;

  readonly #ofEntry = new Map<string, Span['kind']>();
  readonly #searched: { text: string; spans: Span[] }[] = [];
  // When the newer is full it becomes the older, so values in use stay and memory is bounded.
  #newer = new Map<string, Span['kind']>();
  #older = new Map<string, Span['kind']>();

  startEntry(): void {
    if (this.#ofEntry.size > 0) this.#ofEntry.clear();
    this.#searched.length = 0;
  }

  /** Caches results, since an entry's texts are searched again for each new value, and its fields repeat them. */
  searchOnce(text: string, search: () => Span[]): Span[] {
    for (const earlier of this.#searched) if (earlier.text === text) return [...earlier.spans];
    const spans = search();
    if (this.#searched.length < MAX_KEPT_SEARCHES) this.#searched.push({ text, spans: [...spans] });
    return spans;
  }

  /** For the rest of this entry; and for later ones too, unless it is a guess or could be an ordinary word there. */
  remember({ kind, value, isGuess }: Span): void {
    if (this.#ofEntry.has(value)) return;
    if (this.#ofEntry.size < MAX_SEARCHED_OF_ENTRY) this.#ofEntry.set(value, kind);
    this.revision++;
    if (isGuess || !ONE_WORD.test(value) || isEverydayWord(value) || !/\p{L}/u.test(value)) return;
    if (kind === 'secret' && /^\p{L}{0,11}$|^.{0,5}$/u.test(value)) return;
    if (this.#newer.size >= MAX_REMEMBERED) {
      this.#older = this.#newer;
      this.#newer = new Map();
    }
    // A copy, since a part of a string keeps all of it alive.
    if (!this.#newer.has(value)) this.#newer.set([...value].join(''), kind);
  }

  addSpans(text: string, spans: Span[]): void {
    for (const [value, kind] of this.#ofEntry) {
      const isUnmistakable = kind === 'secret' && value.length >= 12;
      for (let at = text.indexOf(value); at >= 0; at = text.indexOf(value, at + value.length)) {
        const end = at + value.length;
        const isName = text[end] === '=' && !isUnmistakable;
        if (!isName && (isUnmistakable || standsAlone(text, at, end))) spans.push(spanAt(at, value, kind));
      }
    }
    if (this.#newer.size === 0 || !text.match(WORD)?.some((word) => this.#newer.has(word) || this.#older.has(word)))
      return;
    for (const { 0: word, index } of matchesOf(WORD, text)) {
      const kind = this.#newer.get(word) ?? this.#older.get(word);
      if (kind && text[index + word.length] !== '=') spans.push(spanAt(index, word, kind));
    }
  }
}
