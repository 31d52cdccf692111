import type { AST } from '@eslint-community/regexpp';
import { KerfError } from '../errors.ts';
import { regexLiterals } from './regex-literals.ts';
import { watched } from './regex-watch.ts';
import { parseExpression } from './bounded-expression.ts';
import { portablePattern } from './portable-pattern.ts';

/** Runs a match that might never end, and throws if it takes too long. */
export type Guard = <T>(match: () => T) => T;

/** A match that cannot take more steps than this, about a second's worth, needs no guard. */
const MAX_UNGUARDED_STEPS = 1e9;
const SEARCHED_LENGTH = 64 * 1024;
const SHORT_REPEAT = 8;

/**
 * A backtracking match tries at most `ways` times the combinations of end positions of `repeats` unbounded quantifiers.
 */
interface Cost {
  ways: number;
  repeats: number;
}

function costOf(node: AST.Node): Cost {
  if (node.type === 'Quantifier') {
    const { ways, repeats } = costOf(node.element);
    if (node.max <= SHORT_REPEAT)
      return { ways: (node.max - node.min + 1) * ways ** node.max, repeats: repeats * node.max };
    return ways === 1 && repeats === 0 ? { ways, repeats: 1 } : { ways: Infinity, repeats };
  }
  if (!('alternatives' in node) || node.type === 'ClassStringDisjunction') return { ways: 1, repeats: 0 };
  const then = (a: Cost, b: Cost): Cost => ({ ways: a.ways * b.ways, repeats: a.repeats + b.repeats });
  return node.alternatives
    .map(({ elements }) => elements.map(costOf).reduce(then, { ways: 1, repeats: 0 }))
    .reduce((a, b) => ({ ways: a.ways + b.ways, repeats: Math.max(a.repeats, b.repeats) }));
}

/** The longest text on which the worst case stays within the step limit; -1 for none. */
function safeLengthOf(source: string): number {
  const { ways, repeats } = costOf(parseExpression(source));
  const stepsOn = (length: number): number => {
    let steps = ways;
    for (let i = 1; i <= repeats + 1; i++) steps *= (length + i) / i;
    return steps;
  };
  let length = SEARCHED_LENGTH;
  while (length > 0 && stepsOn(length) > MAX_UNGUARDED_STEPS) length = Math.floor(length * 0.8);
  return length > 0 ? length : -1;
}

/** A user's regular expression for searching entries. The constructor throws a `usage` error if it is invalid. */
export class UserExpression {
  readonly source: string;
  readonly regex: RegExp;

  readonly #literals: string[] | null;
  readonly #safeLength: number;
  readonly #guard: Guard;

  constructor(written: string, guard: Guard) {
    const ignoresCase = written.startsWith('(?i)');
    try {
      this.source = portablePattern(ignoresCase ? written.slice(4) : written);
      this.regex = new RegExp(this.source, `m${ignoresCase ? 'i' : ''}${/\\[pP]\{/.test(this.source) ? 'u' : ''}`);
    } catch (error) {
      const cause = (error as Error).message.replace(/^Invalid regular expression: .*: /s, '');
      throw new KerfError('usage', `Cannot read the regular expression ${written}: ${cause}.`);
    }
    this.#literals = ignoresCase ? null : regexLiterals(this.regex);
    this.#safeLength = safeLengthOf(this.source);
    this.#guard = guard;
  }

  /** Tries an entry's message, and then its whole text. */
  find(message: string, wholeText: () => string): RegExpExecArray | null {
    return this.#exec(message) ?? this.#exec(wholeText());
  }

  #exec(whole: string): RegExpExecArray | null {
    const text = whole.slice(0, SEARCHED_LENGTH);
    if (this.#literals?.every((literal) => !text.includes(literal))) return null;
    if (text.length <= this.#safeLength) return watched(this.regex).exec(text);
    return this.#guard(() => watched(this.regex).exec(text));
  }
}
