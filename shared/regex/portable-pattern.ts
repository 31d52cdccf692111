import { groupNamesIn } from './bounded-expression.ts';

/** Escapes and classes are taken whole, so that nothing inside them is mistaken for a group. */
const TOKEN = /\\.|\[(?:\[:\w+:\]|\\.|[^\]])*\]|\(\?P<|\(\?P=(\w+)\)/gs;
const TRANSLATIONS: Record<string, string> = { '(?P<': '(?<', '\\A': '^', '\\Z': '$', '\\z': '$' };
/** JavaScript would take these for plain letters, and quietly match something else. */
const FOREIGN = /^\\[hHRQKG]|\[:\w+:\]/;

/**
 * Translates a regular expression from Python, Go or PCRE syntax to JavaScript's. Throws a `SyntaxError` if invalid.
 */
export function portablePattern(written: string): string {
  const translated = written.replace(TOKEN, (token, reference?: string) => {
    const foreign = FOREIGN.exec(token);
    if (foreign) throw new SyntaxError(`${foreign[0]} is not supported; list the characters, as in [A-Za-z]`);
    return reference === undefined ? (TRANSLATIONS[token] ?? token) : `\\k<${reference}>`;
  });
  const [, anchor, rest] = /^\(\?i\)(\^(?!.*\|))?(.*)$/s.exec(translated) ?? [];
  const source = rest === undefined ? translated : `${anchor ?? ''}(?i:${rest})`;
  try {
    groupNamesIn(source);
  } catch (error) {
    const { message, index } = error as SyntaxError & { index: number };
    const cause = message.slice(message.lastIndexOf(': ') + 2).toLowerCase();
    throw new SyntaxError(index >= source.length ? cause : `${cause} after "${source.slice(0, index).slice(-16)}"`);
  }
  return source;
}
