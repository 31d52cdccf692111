// A layout describes a timestamp in strptime notation. See docs/reference/times.md for the directives.
import { KerfError } from '../errors.ts';

export type Directive =
  'Y' | 'y' | 'm' | 'd' | 'e' | 'j' | 'H' | 'I' | 'M' | 'S' | 'f' | 'L' | 'b' | 'a' | 'p' | 'z' | 's';

export type LayoutToken =
  | { kind: Directive }
  | { kind: 'optionalFraction' | 'space' }
  /** `isStrict`: rejects a zone that could be the first word of the message, such as `EST`. */
  | { kind: 'optionalZone'; isStrict: boolean }
  /** One of these characters. */
  | { kind: 'literal'; choices: string };

/** ISO 8601, and variants of it with other separators. */
export const ISO_LAYOUT = '%Y%[-/.]%m%[-/.]%d%[Tt _]%H:%M:%S%#z';

const SHORTHANDS: Record<string, string> = { F: '%Y-%m-%d', T: '%H:%M:%S', R: '%H:%M', D: '%m/%d/%y', n: ' ', t: ' ' };
const SYNONYMS: Record<string, Directive> = { B: 'b', h: 'b', A: 'a', P: 'p', Z: 'z', N: 'f', k: 'H', l: 'I' };
const DIRECTIVES = 'YymdejHIMSfLbapzs';
const TOKEN = /%\[([^\]]+)\]|%([#?]z|\.f)|%[-_:^\d]*(.?)|\s+|./gsu;

function readTokens(layout: string): LayoutToken[] {
  return [...layout.matchAll(TOKEN)].flatMap(([text, choices, optional, letter]): LayoutToken[] => {
    if (choices !== undefined) return [{ kind: 'literal', choices }];
    if (optional === '.f') return [{ kind: 'optionalFraction' }];
    if (optional !== undefined) return [{ kind: 'optionalZone', isStrict: optional === '?z' }];
    if (letter === undefined) return [text.trim() === '' ? { kind: 'space' } : { kind: 'literal', choices: text }];
    if (letter === '%') return [{ kind: 'literal', choices: '%' }];
    if (SHORTHANDS[letter]) return readTokens(SHORTHANDS[letter]);
    const kind = SYNONYMS[letter] ?? letter;
    if (kind !== '' && DIRECTIVES.includes(kind)) return [{ kind: kind as Directive }];
    const known = [...DIRECTIVES].map((directive) => `%${directive}`).join(' ');
    throw new KerfError('usage', `The time format "${layout}" has the unknown directive ${text}. Known: ${known}.`);
  });
}

export interface Layout {
  tokens: LayoutToken[];
  /** The largest unit that the timestamp leaves out, if any. */
  lacks: 'year' | 'date' | null;
}

export function parseLayout(text: string): Layout {
  const tokens = readTokens(text);
  const has = (...kinds: LayoutToken['kind'][]): boolean => tokens.some((token) => kinds.includes(token.kind));
  const hasDate = has('j') || (has('m', 'b') && has('d', 'e'));
  if (!has('s') && !hasDate && (!has('H', 'I') || has('Y', 'y', 'm', 'b', 'd', 'e'))) {
    throw new KerfError(
      'usage',
      `The time format "${text}" is incomplete. It needs a month and day, a time of day alone, or %s.`,
    );
  }

  // Seconds may always carry a fraction, unless the layout itself describes what follows them.
  const seconds = tokens.findIndex((token) => token.kind === 'S');
  const next = tokens[seconds + 1];
  const isTaken = has('f', 'L', 'optionalFraction') || (next?.kind === 'literal' && /[.,]/.test(next.choices));
  if (seconds >= 0 && !isTaken) tokens.splice(seconds + 1, 0, { kind: 'optionalFraction' });

  return { tokens, lacks: has('s', 'Y', 'y') ? null : hasDate ? 'year' : 'date' };
}

const WORD = '[A-Za-z\\u0080-\\uffff]';
const ROUGH_ZONE = '[A-Z+\\-z][A-Z\\d:+\\- ]{0,12}?';

// prettier-ignore
const ROUGH: Record<Exclude<LayoutToken['kind'], 'literal'>, string> = {
  Y: '\\d{4}', y: '\\d\\d', m: '\\d\\d?', d: '\\d\\d?', e: ' ?\\d\\d?', j: '\\d{1,3}', H: ' ?\\d\\d?', I: ' ?\\d\\d?',
  M: '\\d\\d?', S: '\\d\\d?', f: '\\d+', L: '\\d{1,3}', b: `${WORD}+\\.?`, a: `${WORD}+\\.?`, p: '(?:[AaPp]\\.?\\s?[Mm]\\.?|[^ -~]{2})',
  z: ROUGH_ZONE, s: '\\d[\\d.eE+]{3,}', optionalZone: `(?: ?${ROUGH_ZONE})?`, optionalFraction: '(?:[.,]\\d+)?', space: '\\s+',
};

/**
 * A regular expression that matches a superset of the layout's timestamps. It is much cheaper than compiling the
 * layout.
 */
export function roughExpression({ tokens }: Layout): string {
  return tokens
    .map((token) => (token.kind === 'literal' ? `[${token.choices.replace(/[\\\]^-]/g, '\\$&')}]` : ROUGH[token.kind]))
    .join('');
}
