// Carries the words that highlight rules colour in a row over to the entry panel, which cuts and indents the text.
import { createContext } from 'react';
import type { WordHighlight } from '../../../../../shared/api/workspace-model.ts';

const MAX_WORDS = 500;

/** The message or a field's value, with what is coloured in it. */
export interface HighlightedText {
  text: string;
  words: readonly WordHighlight[];
}

/** Of the value that is being drawn. */
export const HighlightedValue = createContext<HighlightedText | undefined>(undefined);

function searchFor({ text, words }: HighlightedText, part: string): WordHighlight[] {
  const colours = new Map(words.slice(0, MAX_WORDS).map(([from, until, colour]) => [text.slice(from, until), colour]));
  const found: WordHighlight[] = [];
  for (const [word, colour] of colours) {
    for (let at = part.indexOf(word); at >= 0 && found.length < MAX_WORDS; at = part.indexOf(word, at + word.length))
      found.push([at, at + word.length, colour]);
  }
  const apart: WordHighlight[] = [];
  for (const word of found.sort((a, b) => a[0] - b[0])) if (word[0] >= (apart.at(-1)?.[1] ?? 0)) apart.push(word);
  return apart;
}

/** What is coloured in `part`, which is at `start` in the value. If it was rewritten, the same words are looked for. */
export function wordsIn(value: HighlightedText | undefined, part: string, start: number | undefined): WordHighlight[] {
  if (!value) return [];
  // A row holds only the beginning of a long value.
  const isInPlace = start !== undefined && part.startsWith(value.text.slice(start, start + part.length));
  if (!isInPlace) return searchFor(value, part);
  return value.words
    .filter(([from, until]) => until > start && from < start + part.length)
    .map(([from, until, colour]) => [from - start, until - start, colour]);
}
