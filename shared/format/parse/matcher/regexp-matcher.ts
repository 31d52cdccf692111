import { LEVEL_WORDS } from '../../../entry/level-words.ts';
import type { Codec } from '../../../text/codec.ts';
import { roughExpression, type Layout } from '../../../time/layout.ts';
import { boundedExpression, groupNamesIn } from '../../../regex/bounded-expression.ts';
import type { Matcher } from './matcher.ts';

const GROUP_NAME = /\(\?<([^=!>][^>]*)>/g;

function withBuiltInGroups(source: string, layouts: readonly Layout[], levelWord: string): string {
  return source
    .replaceAll('(?<time>)', () => `(?<time>${layouts.map(roughExpression).join('|')})`)
    .replaceAll('(?<level>)', () => `(?<level>${levelWord})`);
}

/** A `RegExp` that matches a superset of the pattern's lines, and is far cheaper to build than its byte matcher. */
export function roughPattern(source: string, layouts: readonly Layout[]): RegExp {
  const expanded = withBuiltInGroups(source, layouts, '[A-Za-z]+');
  return new RegExp(
    /\\k</.test(source) ? expanded : expanded.replace(GROUP_NAME, '('),
    /\\[pP]\{/.test(source) ? 'su' : 's',
  );
}

/** The slow fallback on decoded text, for patterns that the byte matcher does not support. */
export function compileRegExpMatcher(source: string, layouts: readonly Layout[], codec: Codec): Matcher {
  const anyCase = (word: string): string => word.replace(/./g, (letter) => `[${letter}${letter.toUpperCase()}]`);
  const expanded = withBuiltInGroups(source, layouts, `(?:${LEVEL_WORDS.map(anyCase).join('|')})(?![A-Za-z])`);
  const expression = boundedExpression(expanded);
  const groups = [...new Set(groupNamesIn(source))];
  const spans = new Int32Array(2 * groups.length);

  function match(bytes: Uint8Array, start: number, end: number): boolean {
    const line = codec.decode(bytes, start, end);
    if (!expression.test(line)) return false;
    const byteAt = (index: number): number =>
      line.length === end - start ? start + index : Math.min(end, start + codec.encode(line.slice(0, index)).length);
    for (const [slot, name] of groups.entries()) {
      const span = expression.spanOf(name);
      spans[2 * slot] = span ? byteAt(span[0]) : -1;
      spans[2 * slot + 1] = span ? byteAt(span[1]) : -1;
    }
    return true;
  }
  return { groups, spans, levelWord: new Int32Array(1), readsTimestamp: false, match };
}
