// The names and regular expressions that a user adds to the built-in ones.
import { spanAt, type Span } from './span.ts';

export interface RedactionRules {
  /** Values with one of these names are masked. */
  names: readonly string[];
  /** What these match is masked; only the group named `secret`, where there is one. */
  expressions: readonly string[];
}

export const NO_RULES: RedactionRules = { names: [], expressions: [] };

const IGNORE_CASE = '(?i)';

export function compileExpression(source: string): RegExp {
  if (source.startsWith(IGNORE_CASE)) return new RegExp(source.slice(IGNORE_CASE.length), 'dgmi');
  return new RegExp(source, 'dgm');
}

/** These messages complete a sentence that begins with the key holding the rule. */
export function problemOfName(name: string): string | null {
  if (/^(?=.*\p{L})[\p{L}\d_. -]{1,80}$/u.test(name)) return null;
  return `has "${name}", which is no name. Use up to 80 letters, digits, spaces and the signs _ . -, or write an expression`;
}

export function problemOfExpression(source: string): string | null {
  try {
    if (!compileExpression(source).test('')) return null;
    return `has ${source}, which matches empty text. Make it require at least one character`;
  } catch (error) {
    const cause = (error as Error).message.split(': ').at(-1)!;
    return `has ${source}, which is no regular expression: ${cause.toLowerCase()}`;
  }
}

export function addExpressionMatches(expressions: readonly RegExp[], text: string, spans: Span[]): void {
  for (const expression of expressions) {
    expression.lastIndex = 0;
    for (let match = expression.exec(text); match; match = expression.exec(text)) {
      if (match[0] === '') expression.lastIndex++;
      const [start, end] = match.indices!.groups?.secret ?? match.indices![0]!;
      if (end > start) spans.push({ ...spanAt(start, text.slice(start, end), 'secret'), isGuess: true });
    }
  }
}
