import type { Literal } from '../../../../shared/query/required-literals.ts';
import type { Codec } from '../../../../shared/text/codec.ts';
import type { LiteralSet } from '../../io/bytes/addon.ts';

export function encodeLiterals(literals: readonly string[], codec: Codec): LiteralSet {
  const texts = literals.map((text) => codec.encode(text));
  return [Buffer.concat(texts), Int32Array.from(texts, (text) => text.length)];
}

/** For a search of unparsed bytes. A colour code may stand in the middle of a literal, so one counts as a hit. */
export const rawSearchLiterals = (literals: readonly Literal[], codec: Codec): LiteralSet =>
  encodeLiterals([...literals.map(({ text }) => text), '\x1b'], codec);
