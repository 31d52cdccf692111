const NON_ASCII = /[^\0-\x7f]/;

/**
 * Unicode's full case folding, for comparing without regard to case: `ς` is `σ`, `ß` is `ss` and `µ` is `μ`. A log's
 * language is unknown, so the Turkish `İ` and `ı` are both `i`. The result may be longer than the text.
 *
 * A part of a text folds to a part of the folded text, which `toLowerCase` does not promise: it makes `ς` of a last `Σ`.
 */
export function foldCase(text: string): string {
  if (!NON_ASCII.test(text)) return text.toLowerCase();
  // Upper case joins the variants of a letter, and expands `ß`, which the first step has made of `ẞ`.
  const lower = text.toLowerCase().toUpperCase().toLowerCase();
  // The lower case of `İ` is an `i` with a combining dot.
  return lower.replaceAll('ς', 'σ').replace(/i\u0307+/g, 'i');
}

export const includesIgnoringCase = (text: string, part: string): boolean => foldCase(text).includes(foldCase(part));

/** What folds independently of its neighbours. */
const FOLDING_UNIT = /[iIıİ]\u0307*|./gsu;

type Span = [start: number, end: number];

/** For each index of the folded text, the span of the original that it came from. */
function originsOf(text: string): Span[] {
  const origins: Span[] = [];
  for (const { 0: unit, index } of text.matchAll(FOLDING_UNIT)) {
    const span: Span = [index, index + unit.length];
    for (let left = foldCase(unit).length; left > 0; left--) origins.push(span);
  }
  return origins;
}

/** The first `limit` spans of the text that match `part` in any case. A match of half an `ß` spans all of it. */
export function findIgnoringCase(text: string, part: string, limit: number): Span[] {
  if (part === '') return [];
  const [folded, wanted] = [foldCase(text), foldCase(part)];
  const spans: Span[] = [];
  for (
    let at = folded.indexOf(wanted);
    at >= 0 && spans.length < limit;
    at = folded.indexOf(wanted, at + wanted.length)
  )
    spans.push([at, at + wanted.length]);
  if (spans.length === 0 || !NON_ASCII.test(text)) return spans;
  const origins = originsOf(text);
  return spans.map(([start, end]) => [origins[start]![0], origins[end - 1]![1]]);
}
