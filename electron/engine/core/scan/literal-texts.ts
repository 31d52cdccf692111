import type { Literal } from '../../../../shared/query/required-literals.ts';
import type { Codec } from '../../../../shared/text/codec.ts';

/** As the addon takes several literals: laid end to end, and their lengths. */
export function textsOf(literals: readonly string[], codec: Codec): [Uint8Array, Int32Array] {
  const texts = literals.map((text) => codec.encode(text));
  return [Buffer.concat(texts), Int32Array.from(texts, (text) => text.length)];
}

/** For a search in the file itself. A colour code may stand in the middle of a literal, so one counts as a hit. */
export const fileTextsOf = (literals: readonly Literal[], codec: Codec): [Uint8Array, Int32Array] =>
  textsOf([...literals.map(({ text }) => text), '\x1b'], codec);
