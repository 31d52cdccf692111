// Globs as a shell reads them. Left to itself, picomatch takes `(x86)` for a group, `[!a]` for `!` or `a`,
// `{9..11}` for `[11-9]`, the `+` of `[ab]+` for a repeat and a leading `!` for negation.
import { posix } from 'node:path';
import { KerfError } from '../../../../shared/errors.ts';
import { describeCount } from '../../../../shared/text/describe-count.ts';

const escapeNonGlobSyntax = (glob: string): string =>
  glob.replace(/\\.|[()|+]/g, (text) => (text.length === 1 ? `\\${text}` : text));

const MAX_IN_RANGE = 10_000;

/** The regular expression for `{01..12}` or `{a..f}`. A step would come between the ends and picomatch's options. */
function expandRange(from: string, to: string, step?: unknown): string {
  if (typeof step !== 'string' && /^[a-z]{2}$/i.test(from + to)) return `[${[from, to].sort().join('-')}]`;
  const count = Math.abs(Number(to) - Number(from)) + 1;
  if (typeof step === 'string' || !/^\d+ \d+$/.test(`${from} ${to}`) || count > MAX_IN_RANGE) {
    throw new KerfError(
      'usage',
      `Cannot read the range in braces from ${from} to ${to}. Give two letters, or up to ${describeCount(MAX_IN_RANGE)} numbers as in {1..12}.`,
    );
  }
  const width = /^0\d/.test(from) || /^0\d/.test(to) ? Math.max(from.length, to.length) : 0;
  const first = Math.min(Number(from), Number(to));
  return `(?:${Array.from({ length: count }, (_, index) => String(first + index).padStart(width, '0')).join('|')})`;
}

/** A `RegExp` backtracks exponentially in the number of wildcards, so it is used only up to this many. */
const MAX_CHOICES_FOR_REGEXP = 2;

/** `basename`: the glob is compared with the last name of a path. */
export async function globMatcher(
  glob: string,
  { dot = false, basename = false } = {},
): Promise<(path: string) => boolean> {
  if (glob === '') throw new KerfError('usage', 'A pattern for file names is empty. Give one such as *.log.');
  const { default: picomatch } = await import('picomatch');
  const expression = picomatch.makeRe(escapeNonGlobSyntax(glob), { dot, posix: true, nonegate: true, expandRange });
  const choices = glob.match(/\*+|[[{]/g)?.length ?? 0;
  const matches =
    choices > MAX_CHOICES_FOR_REGEXP
      ? (await import('./linear-matcher.ts')).linearMatcher(expression)
      : (text: string) => expression.test(text);
  return (path) => path === glob || matches(basename ? posix.basename(path) : path);
}

/** The folder before the first wildcard, and the rest, which is empty if there is no wildcard. */
export async function splitGlob(typed: string): Promise<{ base: string; glob: string }> {
  const { default: picomatch } = await import('picomatch');
  const path = process.platform === 'win32' ? typed.replaceAll('\\', '/') : typed;
  const { base, glob } = picomatch.scan(escapeNonGlobSyntax(path), { nonegate: true });
  return { base: base.replace(/\\(.)/g, '$1'), glob };
}
