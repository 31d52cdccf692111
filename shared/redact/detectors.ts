// Runs on a text the detectors whose hints it holds.
import { ADDRESSES } from './addresses.ts';
import { CARD_NUMBERS } from './card-numbers.ts';
import { COMMAND_LINES } from './command-lines.ts';
import { NAMED_VALUES } from './named-values.ts';
import { addPemBlocks } from './pem-blocks.ts';
import { PHRASES } from './phrases.ts';
import { Prefilter } from './prefilter.ts';
import type { SensitiveNames } from './sensitive-names.ts';
import type { Span } from './span.ts';
import { SQL_ROWS } from './sql-rows.ts';
import { URL_SECRETS } from './url-secrets.ts';

/** Where two find the same range, the first gives its kind. */
const DETECTORS = [...ADDRESSES, NAMED_VALUES, ...PHRASES, ...URL_SECRETS, COMMAND_LINES, SQL_ROWS, CARD_NUMBERS];
const NAMED_VALUES_BIT = 1 << DETECTORS.indexOf(NAMED_VALUES);

const HINTS = new Prefilter(
  DETECTORS.map(({ hints }) => hints),
  (character) => character.toLowerCase().replace(/\d/, '0'),
);
const HEX_HINTS = new Prefilter(
  DETECTORS.map(({ hexHints = [] }) => hexHints),
  (character) => character.replace(/[\da-f]/i, '0'),
);

/** Finds the sensitive values that the text itself identifies. */
export function detect(text: string, names: SensitiveNames): Span[] {
  const spans: Span[] = [];
  const found = HINTS.scan(text) | HEX_HINTS.scan(text) | (names.hasCustomNames ? NAMED_VALUES_BIT : 0);
  for (let number = 0; found !== 0 && number < DETECTORS.length; number++)
    if (found & (1 << number)) DETECTORS[number]!.add(text, spans, names);
  addPemBlocks(text, spans);
  return spans;
}
