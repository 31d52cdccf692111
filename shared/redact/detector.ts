import type { SensitiveNames } from './sensitive-names.ts';
import { matchesOf, spanAt, type Span } from './span.ts';

/** Finds one kind of thing in a text. It runs only on a text that holds one of its hints. */
export interface Detector {
  /** ASCII literals. Case is ignored, and a digit stands for any digit. */
  hints: readonly string[];
  /** Literals in which `0` stands for any hexadecimal digit. */
  hexHints?: readonly string[];
  add(text: string, spans: Span[], names: SensitiveNames): void;
}

interface PatternOptions {
  kind: 'user' | 'secret';
  /** Separated by `|` or line breaks. */
  hints: string;
  /** A cheap test for a text with a hint, where the hint is common and the patterns are slow. */
  guard?: RegExp;
  flags?: string;
  /** Tests each value that is found. */
  accepts?: (value: string) => boolean;
  isGuess?: boolean;
}

/** Group 1 of each pattern is the value. Every repetition that can fail is bounded, so time is linear. */
export function patternDetector(
  { kind, hints, guard, flags = '', accepts, isGuess }: PatternOptions,
  sources: string[],
): Detector {
  const patterns = sources.map((source) => new RegExp(source, `dg${flags}`));
  function add(text: string, spans: Span[]): void {
    if (guard && !guard.test(text)) return;
    for (const pattern of patterns) {
      for (const { 1: value, indices } of matchesOf(pattern, text))
        if (!accepts || accepts(value!)) spans.push({ ...spanAt(indices![1]![0], value!, kind), isGuess });
    }
  }
  return { hints: hints.split(/\||\n */), add };
}
