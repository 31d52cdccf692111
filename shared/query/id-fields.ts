// Which fields hold the id that ties an entry to the others of its request.
import type { FieldValue } from '../entry/entry.ts';
import { wordsOfName } from './units.ts';

const MAX_ID_LENGTH = 200;

/** The same for `trace_id`, `traceId`, `TraceID` and `trace.id`. */
export const canonicalName = (name: string): string => wordsOfName(name).join('') || name;

/** Tested on a name's words, joined by spaces. The most specific come first. */
const ID_NAMES = [
  /(?:^| )trace ?(?:uu|gu)?id$/,
  /(?:^| )(?:request|req|correlation|corr|transaction|txn?) ?(?:uu|gu)?id$/,
  /(?<!stack |back |error |exception )(?:^|\b)(?:trace|traceparent|correlation|transaction|txn?)$|^(?:request|req)$/,
  /(?:^| )(?:session|span|job|task|order|message|msg) ?id$|(?:^| )session$/,
  /(?:^| )(?<!(?:agent|account|container|host|instance|machine|boot|pod|node|ephemeral) )(?:uu|gu)?id$/,
  /(?:^| )(?:pid|tid|thread)$/,
  /(?:^| )id$/,
];

/** Not a sentence, a stack trace, or one of the ways to write that there is no id. */
function looksLikeId(value: FieldValue): boolean {
  if (value === null || typeof value === 'boolean') return false;
  const text = String(value);
  return text.length <= MAX_ID_LENGTH && !/\s|^[0-]*$|^(?:null|none|undefined|unknown|n\/a)$/i.test(text);
}

/** The field that most likely identifies a request, by its name alone. */
export function likeliestId(names: readonly string[]): string | undefined {
  const words = names.map((name) => wordsOfName(name).join(' '));
  const indexes = ID_NAMES.map((pattern) => words.findIndex((each) => pattern.test(each)));
  return names[indexes.find((index) => index >= 0) ?? -1];
}

/** The same for one entry, whose values rule some fields out. */
export const likeliestIdOf = (fields: readonly (readonly [string, FieldValue])[]): string | undefined =>
  likeliestId(fields.filter(([, value]) => looksLikeId(value)).map(([name]) => name));
