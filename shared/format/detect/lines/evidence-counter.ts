import type { Codec } from '../../../text/codec.ts';
import type { Format, KeyedFormat } from '../../definition/format.ts';
import { cursorFor } from '../../parse/syntax/keyed-syntax.ts';
import type { SampleLine } from '../../definition/sample-line.ts';

const MAX_CLUE_OFFSET = 160;
const MAX_TESTED_LENGTH = 2000;
/** Dialects are told apart by the keys of about this many records, spread over the sample. */
const RECORDS = 9;

// A trigram's hash is `((hash << 5) ^ character) & TRIGRAM_MASK`: older characters are shifted out of it. It is inlined
// in both loops, since they run before V8 optimises anything and a call would double their time.
const TRIGRAM_MASK = 0x7fff;

function markTrigrams(text: string): Uint8Array {
  const marks = new Uint8Array(TRIGRAM_MASK + 1);
  for (let i = 0, hash = 0, length = text.length; i < length; i++)
    marks[(hash = ((hash << 5) ^ text.charCodeAt(i)) & TRIGRAM_MASK)] = 1;
  return marks;
}

function hasTrigrams(text: string, marks: Uint8Array): boolean {
  for (let i = 0, hash = 0; i < text.length; i++) {
    hash = ((hash << 5) ^ text.charCodeAt(i)) & TRIGRAM_MASK;
    if (i >= 2 && marks[hash] === 0) return false;
  }
  return true;
}

/** For evidence that is a regular expression. */
export const showsEvidence = ({ evidence }: Format, { text }: SampleLine): boolean =>
  evidence !== undefined && 'line' in evidence && new RegExp(evidence.line).test(text.slice(0, MAX_TESTED_LENGTH));

/** Counts the sampled lines that show a format's `evidence`, at a fraction of the cost of compiling the format. */
export class EvidenceCounter {
  readonly #lines: readonly SampleLine[];
  readonly #codec: Codec;
  readonly #lineStarts: string;
  /** The trigrams in `#lineStarts`, as a prefilter. Searching for every clue took most of the time to open a file. */
  readonly #trigrams: Uint8Array;
  readonly #records = new Map<KeyedFormat['syntax'], { total: number; keySets: Set<string>[] }>();

  constructor(lines: readonly SampleLine[], codec: Codec) {
    this.#lines = lines;
    this.#codec = codec;
    this.#lineStarts = `\n${lines.map(({ text }) => text.slice(0, MAX_CLUE_OFFSET)).join('\n')}`;
    this.#trigrams = markTrigrams(this.#lineStarts);
  }

  count({ evidence, syntax }: Format): number {
    if (!evidence) return 0;
    if ('keys' in evidence) return syntax === 'json' || syntax === 'logfmt' ? this.#withKeys(syntax, evidence.keys) : 0;
    if (!evidence.clues.some((clue) => this.#holds(clue))) return 0;
    const expression = new RegExp(evidence.line);
    return this.#lines.filter(({ text }) => expression.test(text.slice(0, MAX_TESTED_LENGTH))).length;
  }

  #holds(clue: string): boolean {
    return hasTrigrams(clue, this.#trigrams) && this.#lineStarts.includes(clue);
  }

  #withKeys(syntax: KeyedFormat['syntax'], choices: string[][]): number {
    const { total, keySets } = this.#records.get(syntax) ?? this.#readRecords(syntax);
    const showing = keySets.filter((present) => choices.some((keys) => keys.every((key) => present.has(key))));
    return showing.length && (total * showing.length) / keySets.length;
  }

  #readRecords(syntax: KeyedFormat['syntax']): { total: number; keySets: Set<string>[] } {
    const cursor = cursorFor({ syntax }, this.#codec);
    const all = this.#lines.filter(({ bytes }) => cursor.open(bytes, 0, bytes.length));
    const stride = Math.ceil(all.length / RECORDS);
    const keySets: Set<string>[] = [];
    for (let i = 0; i < all.length; i += stride) {
      const keys = new Set<string>();
      cursor.open(all[i]!.bytes, 0, all[i]!.bytes.length);
      while (cursor.next()) keys.add(cursor.name());
      keySets.push(keys);
    }
    const records = { total: all.length, keySets };
    this.#records.set(syntax, records);
    return records;
  }
}
