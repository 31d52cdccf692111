const NON_ASCII = /[^\0-\x7f]/;

/**
 * Unicode's full case folding, for comparing without regard to case: `ς` is `σ`, `ß` is `ss` and `µ` is `μ`. A log's
 * language is unknown, so the Turkish `İ` and `ı` are both `i`. The result may be longer than the text.
 *
 * Each character is folded alone, so a part of a text folds to a part of the folded text.
 */
export function foldCase(text: string): string {
  if (!NON_ASCII.test(text)) return text.toLowerCase();
  // Upper case joins the variants of a letter, and expands `ß`, which the first step has made of `ẞ`.
  return text.replaceAll('İ', 'i').toLowerCase().toUpperCase().toLowerCase().replaceAll('ς', 'σ');
}

export const includesIgnoringCase = (text: string, part: string): boolean => foldCase(text).includes(foldCase(part));
