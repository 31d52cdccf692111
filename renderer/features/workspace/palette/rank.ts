import { foldCase } from '../../../../shared/text/fold-case.ts';

const wordsOf = (text: string): string[] => foldCase(text).match(/[\p{L}\d]+/gu) ?? [];

/** Lower is better; null for no match. Every typed word must be in the text, or the input must match its initials. */
function distance(typed: string, text: string): number | null {
  const [terms, words, whole] = [foldCase(typed).trim().split(/\s+/), wordsOf(text), foldCase(text)];
  if (whole.startsWith(terms.join(' '))) return 0;
  if (terms.every((part) => words.some((word) => word.startsWith(part)))) return 1;
  if (terms.every((part) => whole.includes(part))) return 2;
  const initials = words.map((word) => word[0]).join('');
  return initials.startsWith(terms.join('')) ? 3 : null;
}

/** The matching items, best first; ties keep their order. A match in the title outranks one in the detail. */
export function rank<Item extends { title: string; detail?: string }>(items: readonly Item[], typed: string): Item[] {
  const scored = items.flatMap((item) => {
    const byDetail = distance(typed, `${item.title} ${item.detail ?? ''}`);
    const score = distance(typed, item.title) ?? (byDetail === null ? null : 4 + byDetail);
    return score === null ? [] : [{ item, score }];
  });
  return scored.sort((a, b) => a.score - b.score).map(({ item }) => item);
}
