// Rules that find a value with a regular expression, behind a cheaper one that most text fails.
import { isProse } from './ordinary-words.ts';
import { matchesOf, spanAt, type Span } from './span.ts';

export interface PatternRule {
  kind: 'user' | 'secret';
  /** Cheap, and true of any text that one of the patterns matches. */
  hint: RegExp;
  /** Group 1 is the value. Every repetition that can fail is bounded, so time is linear. */
  patterns: RegExp[];
  isGuess?: boolean;
}

export const patternRule = (
  kind: PatternRule['kind'],
  hint: RegExp,
  flags: string,
  sources: string[],
): PatternRule => ({
  kind,
  hint,
  patterns: sources.map((source) => new RegExp(source, `dg${flags}`)),
});

export function addPatternMatches(rules: readonly PatternRule[], text: string, spans: Span[]): void {
  for (const { kind, hint, patterns, isGuess } of rules) {
    if (!hint.test(text)) continue;
    for (const pattern of patterns) {
      for (const { 1: value, indices } of matchesOf(pattern, text))
        if (!isGuess || !isProse(value!)) spans.push({ ...spanAt(indices![1]![0], value!, kind), isGuess });
    }
  }
}
