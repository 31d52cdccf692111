// journalctl writes a message that holds control bytes, colours among them, as an array of numbers.
import type { Codec } from '../../../text/codec.ts';
import type { DecodeMarker } from '../core/structure.ts';

export const JOURNAL_MESSAGE = 'MESSAGE';

/** Older versions put spaces around the colon. */
export const JOURNAL_MARKS: readonly DecodeMarker[] = [{ text: '"MESSAGE":[' }, { text: '"MESSAGE" : [' }];

/** The text that such an array spells, from a value's JSON; null for any other value. */
export function textOfByteArray(json: string, codec: Codec): string | null {
  if (!/^\[[\d\s,]+\]$/.test(json)) return null;
  const numbers = json.slice(1, -1).split(',');
  if (!numbers.every((number) => /^\s*\d+\s*$/.test(number) && Number(number) <= 255)) return null;
  return codec.decode(Uint8Array.from(numbers, Number), 0, numbers.length);
}
