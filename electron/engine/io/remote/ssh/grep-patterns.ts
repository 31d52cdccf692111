// grep finds one fixed text several times as fast as two. A query nearly always has one text and a few short markers of
// hidden text, so those are searched for by a second grep.
import type { SearchedText } from '../../bytes/byte-source.ts';
import { quote } from './remote-shell.ts';

const MAX_MARKER_BYTES = 3;

const latin1 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('latin1');

const escaped = (text: string): string => text.replace(/[\\.[()*+?{|^$]/g, '\\$&');

/** Extended regular expressions for the occurrences of a text that count. */
function expressionsOf({ bytes, unlessAfter }: SearchedText): string[] {
  const [text, before] = [latin1(bytes), latin1(unlessAfter!)];
  return [
    ...Array.from(before, (letter, at) => `[^${letter}]${escaped(before.slice(at + 1) + text)}`),
    escaped(before[0]! + before + text),
    `^.{0,${before.length - 1}}${escaped(text)}`,
  ];
}

/** A format for printf that gives each pattern on a line. Every byte is an octal escape, so none means anything else. */
const formatOf = (patterns: string[]): string =>
  patterns
    .map((pattern) => Array.from(pattern, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`).join(''))
    .join('\\n');

/** The words `OPTIONS PATTERNS` for each grep that is needed. */
export function grepWords(literals: readonly SearchedText[]): string {
  const fixed = literals.filter(({ unlessAfter }) => !unlessAfter).map(({ bytes }) => latin1(bytes));
  const greps: [string, string[]][] = [
    ['-iF', fixed.filter(({ length }) => length > MAX_MARKER_BYTES)],
    ['-iF', fixed.filter(({ length }) => length <= MAX_MARKER_BYTES)],
    ['-E', literals.filter(({ unlessAfter }) => unlessAfter).flatMap(expressionsOf)],
  ];
  return greps
    .filter(([, patterns]) => patterns.length > 0)
    .map(([options, patterns]) => `${options} ${quote(formatOf(patterns))}`)
    .join(' ');
}
