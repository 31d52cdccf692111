import type { Literal } from '../../../../shared/query/required-literals.ts';
import type { Codec } from '../../../../shared/text/codec.ts';
import type { LiteralSet } from '../../io/bytes/addon.ts';

export function encodeLiterals(literals: readonly Literal[], codec: Codec): LiteralSet {
  const texts = literals.flatMap(({ text, unlessAfter = '' }) => [codec.encode(text), codec.encode(unlessAfter)]);
  return [Buffer.concat(texts), Int32Array.from(texts, (text) => text.length)];
}
