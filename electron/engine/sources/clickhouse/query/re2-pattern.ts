// Writes a JavaScript regular expression in the syntax of RE2, which ClickHouse uses.
import { RegExpParser, type AST } from '@eslint-community/regexpp';

const SPACES = '\\t-\\r \\x{a0}\\x{1680}\\x{2000}-\\x{200a}\\x{2028}\\x{2029}\\x{202f}\\x{205f}\\x{3000}\\x{feff}';
const ANY = '(?s:.)';
/** RE2 refuses repeats whose counts multiply to more. */
const MAX_REPEATS = 1000;

export const re2Character = (code: number): string =>
  /[\da-z]/i.test(String.fromCodePoint(code)) ? String.fromCodePoint(code) : `\\x{${code.toString(16)}}`;

const isSurrogate = (code: number): boolean => code >= 0xd800 && code <= 0xdfff;

/** What RE2 lacks, such as lookaround and backreferences, is replaced by something that matches more. */
class Translation {
  isExact = true;
  readonly #regex: RegExp;

  constructor(regex: RegExp) {
    this.#regex = regex;
  }

  alternatives({ alternatives }: { alternatives: AST.Alternative[] }, repeats: number): string {
    return alternatives.map(({ elements }) => elements.map((node) => this.#element(node, repeats)).join('')).join('|');
  }

  #widened(pattern: string): string {
    this.isExact = false;
    return pattern;
  }

  /** Null for what cannot stand in one of RE2's classes. */
  #member(node: AST.Node): string | null {
    if (node.type === 'Character') return isSurrogate(node.value) ? null : re2Character(node.value);
    if (node.type === 'CharacterClassRange') {
      const ends = [this.#member(node.min), this.#member(node.max)];
      return ends.includes(null) ? null : ends.join('-');
    }
    if (node.type !== 'CharacterSet' || node.kind === 'any' || node.kind === 'property') return null;
    if (node.kind === 'space') return node.negate ? null : SPACES;
    return node.raw;
  }

  #class(members: AST.Node[], negate: boolean): string {
    const texts = members.map((member) => this.#member(member));
    if (texts.length === 0 || texts.includes(null)) return this.#widened(ANY);
    return `[${negate ? '^' : ''}${texts.join('')}]`;
  }

  #quantifier({ element, min, max }: AST.Quantifier, repeats: number): string {
    const count = Math.max(1, max === Infinity ? min : max);
    if (repeats * count > MAX_REPEATS) return this.#widened(`(?:${this.#element(element, repeats)})*`);
    return `(?:${this.#element(element, repeats * count)}){${min},${max === Infinity ? '' : max}}`;
  }

  #element(node: AST.Element, repeats: number): string {
    switch (node.type) {
      case 'Character':
        return this.#member(node) ?? this.#widened(`${ANY}?`);
      case 'CharacterClass':
        return this.#class(node.elements, node.negate);
      case 'CharacterSet':
        if (node.kind === 'any') return this.#regex.dotAll ? ANY : '[^\\n\\r\\x{2028}\\x{2029}]';
        return node.kind === 'space' && node.negate ? `[^${SPACES}]` : this.#class([node], false);
      case 'Quantifier':
        return this.#quantifier(node, repeats);
      case 'CapturingGroup':
      case 'Group':
        if (node.type === 'Group' && node.modifiers) return this.#widened(`${ANY}*`);
        return `(?:${this.alternatives(node, repeats)})`;
      case 'Assertion':
        if (node.kind === 'lookahead' || node.kind === 'lookbehind') return this.#widened('(?:)');
        // RE2 looks for a word boundary between the bytes of a character too, and finds none there.
        return node.kind === 'word' && node.negate ? this.#widened(node.raw) : node.raw;
      default:
        return this.#widened(`${ANY}*`);
    }
  }
}

/**
 * The pattern matches wherever the expression does, and if `isExact` nowhere else. That holds for text without
 * `SPECIAL_CHARACTERS` and, unless the expression has the flag `u`, for ASCII only.
 */
export function toRe2(regex: RegExp): { pattern: string; isExact: boolean } {
  const { source, unicode, ignoreCase, multiline } = regex;
  const translation = new Translation(regex);
  const body = translation.alternatives(new RegExpParser().parsePattern(source, 0, source.length, { unicode }), 1);
  const flags = (ignoreCase ? 'i' : '') + (multiline ? 'm' : '');
  return { pattern: flags ? `(?${flags}:${body})` : body, isExact: translation.isExact };
}
