import type { Codec } from '../text/codec.ts';
import type { Format, KeyedFormat } from './format.ts';
import { cursorFor } from './keyed/keyed-syntax.ts';
import type { SampleLine } from './sample-line.ts';

const CLUE_REACH = 160;
const EVIDENCE_REACH = 2000;
/** Dialects are told apart by the keys of about this many records, spread over the sample. */
const RECORDS = 9;

// A triple's hash is `((hash << 5) ^ character) & TRIPLE_MASK`: older characters are shifted out of it. It is written out
// in both loops, since they run before anything is optimised and a call would double their time.
const TRIPLE_MASK = 0x7fff;

function markTriples(text: string): Uint8Array {
  const marks = new Uint8Array(TRIPLE_MASK + 1);
  for (let i = 0, hash = 0, length = text.length; i < length; i++)
    marks[(hash = ((hash << 5) ^ text.charCodeAt(i)) & TRIPLE_MASK)] = 1;
  return marks;
}

function hasTriples(text: string, marks: Uint8Array): boolean {
  for (let i = 0, hash = 0; i < text.length; i++) {
    hash = ((hash << 5) ^ text.charCodeAt(i)) & TRIPLE_MASK;
    if (i >= 2 && marks[hash] === 0) return false;
  }
  return true;
}

/** Counts the lines of a sample that show a format's evidence, at a small part of the cost of compiling the format. */
export class EvidenceCounter {
  readonly #lines: readonly SampleLine[];
  readonly #codec: Codec;
  readonly #heads: string;
  /** Marks the triples in `#heads`. Searching for each of the many clues was most of the cost of opening a file. */
  readonly #triples: Uint8Array;
  readonly #records = new Map<KeyedFormat['syntax'], { total: number; keySets: Set<string>[] }>();

  constructor(lines: readonly SampleLine[], codec: Codec) {
    this.#lines = lines;
    this.#codec = codec;
    this.#heads = `\n${lines.map(({ text }) => text.slice(0, CLUE_REACH)).join('\n')}`;
    this.#triples = markTriples(this.#heads);
  }

  count({ evidence, syntax }: Format): number {
    if (!evidence) return 0;
    if ('keys' in evidence) return syntax === 'json' || syntax === 'logfmt' ? this.#withKeys(syntax, evidence.keys) : 0;
    if (!evidence.clues.some((clue) => this.#holds(clue))) return 0;
    const expression = new RegExp(evidence.line);
    return this.#lines.filter(({ text }) => expression.test(text.slice(0, EVIDENCE_REACH))).length;
  }

  #holds(clue: string): boolean {
    return hasTriples(clue, this.#triples) && this.#heads.includes(clue);
  }

  #withKeys(syntax: KeyedFormat['syntax'], choices: string[][]): number {
    const { total, keySets } = this.#records.get(syntax) ?? this.#readRecords(syntax);
    const showing = keySets.filter((present) => choices.some((keys) => keys.every((key) => present.has(key))));
    return showing.length && (total * showing.length) / keySets.length;
  }

  #readRecords(syntax: KeyedFormat['syntax']): { total: number; keySets: Set<string>[] } {
    const cursor = cursorFor(syntax, this.#codec);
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
