// Parses the subset of regular expression syntax that the byte matcher supports. Every command and worker does this at
// start-up, where loading and running a full parser took a sixth of a short command's time.
import { isAscii, type Codec } from '../../../text/codec.ts';
import { ANY, childrenOf, groupsIn, type PatternNode } from './pattern-tree.ts';

/** The pattern uses syntax that the byte matcher does not support, and must run on decoded text. */
export class UnsupportedPattern extends Error {}

const MAX_UNROLLED = 16;
/** Limits the generated code. Counted repeats are unrolled, so nested ones multiply, and each node nests it deeper. */
const MAX_UNROLLED_NODES = 800;

/** In this order: a set, the opening of a group, a quantifier, an escape, any other character. */
const TOKEN =
  /(\[(?:\\[^]|[^\\\]])*\]|\\[dswDSW]|\.)|(\((?:\?(?:[:=!]|<[\w$]+>))?)|((?:[*+?]|\{\d+(?:,\d*)?\})\??)|\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|[^])|[^]/y;
const CONTROLS: Record<string, string> = { t: '\t', n: '\n', v: '\v', f: '\f', r: '\r' };
const BOUNDS: Record<string, [number, number]> = { '*': [0, Infinity], '+': [1, Infinity], '?': [0, 1] };

const sets = new Map<string, PatternNode>([['.', ANY]]);
const ASCII = String.fromCharCode(...Array(128).keys());

function setOf(source: string): PatternNode {
  if (!isAscii(source) || /\\(?:[pPu]|x[89a-fA-F]|[23][0-7]{2})/.test(source)) throw new UnsupportedPattern();
  let set = sets.get(source);
  if (set === undefined) {
    const found = `${ASCII}é`.match(new RegExp(source, 'g')) ?? ([] as string[]);
    const members = new Uint8Array(256).fill(found.includes('é') ? 1 : 0, 128);
    for (const member of found) members[member.charCodeAt(0)] = 1;
    sets.set(source, (set = { kind: 'set', members }));
  }
  return set;
}

function mayBeEmpty(node: PatternNode): boolean {
  if (node.kind === 'sequence') return node.parts.every(mayBeEmpty);
  if (node.kind === 'choice') return node.options.some(mayBeEmpty);
  if (node.kind === 'repeat') return node.min === 0 || mayBeEmpty(node.part);
  if (node.kind === 'group') return mayBeEmpty(node.part);
  return !['bytes', 'set', 'timestamp', 'levelWord'].includes(node.kind);
}

function unrolledSize(node: PatternNode): number {
  if (node.kind === 'repeat' && node.part.kind !== 'set')
    return (node.max === Infinity ? node.min + 1 : node.max) * unrolledSize(node.part);
  return childrenOf(node).reduce((sum, child) => sum + unrolledSize(child), 1);
}

function repeatOf(part: PatternNode, quantifier: string): PatternNode {
  const [lower, upper = lower] = quantifier.match(/\d+|(?<=,)(?=\})/g) ?? [];
  const [min, max] = BOUNDS[quantifier[0]!] ?? [Number(lower), upper === '' ? Infinity : Number(upper)];
  const copies = max === Infinity ? min : max;
  if (min > max) throw new UnsupportedPattern();
  // JavaScript has special rules for empty iterations and for groups inside a loop.
  if (part.kind !== 'set' && (mayBeEmpty(part) || copies > MAX_UNROLLED || (max > 1 && groupsIn(part).length > 0)))
    throw new UnsupportedPattern();
  return { kind: 'repeat', part, min, max, greedy: quantifier.length === 1 || !quantifier.endsWith('?') };
}

function groupOf(opening: string, part: PatternNode): PatternNode {
  if (opening === '(' || opening === '(?:') return part;
  if (!opening.endsWith('>')) {
    if (groupsIn(part).length > 0) throw new UnsupportedPattern();
    return { kind: 'lookahead', part, negate: opening === '(?!' };
  }
  const name = opening.slice(3, -1);
  const isEmpty = part.kind === 'sequence' && part.parts.length === 0;
  if (isEmpty && name === 'time') return { kind: 'group', name, part: { kind: 'timestamp' } };
  if (isEmpty && name === 'level') return { kind: 'group', name, part: { kind: 'levelWord' } };
  return { kind: 'group', name, part };
}

/** A letter or digit with no meaning here may be a back-reference, a property or a control character. */
function unescaped(escape: string): string {
  if (escape.length > 1) return String.fromCharCode(parseInt(escape.slice(1), 16));
  if (!Object.hasOwn(CONTROLS, escape) && /[\dcpPk]/.test(escape)) throw new UnsupportedPattern();
  return CONTROLS[escape] ?? escape;
}

class PatternReader {
  readonly #source: string;
  readonly #codec: Codec;
  #at = 0;

  constructor(source: string, codec: Codec) {
    this.#source = source;
    this.#codec = codec;
  }

  readWhole(): PatternNode[] {
    const options = this.#readOptions();
    if (this.#at < this.#source.length) throw new UnsupportedPattern();
    return options;
  }

  #peek(): RegExpExecArray | null {
    TOKEN.lastIndex = this.#at;
    return TOKEN.exec(this.#source);
  }

  /** Up to a closing parenthesis or the end. */
  #readOptions(): PatternNode[] {
    let parts: PatternNode[] = [];
    const options: PatternNode[] = [{ kind: 'sequence', parts }];
    for (let token = this.#peek(); token !== null && token[0] !== ')'; token = this.#peek()) {
      this.#at += token[0].length;
      if (token[0] === '|') options.push({ kind: 'sequence', parts: (parts = []) });
      else parts.push(this.#readTerm(token));
    }
    return options;
  }

  #readTerm([text, set, opening, danglingQuantifier, escape]: RegExpExecArray): PatternNode {
    if (danglingQuantifier || text === '[' || text === '\\') throw new UnsupportedPattern();
    if (text === '^' || text === '$') return { kind: text === '^' ? 'start' : 'end' };
    if (escape === 'b' || escape === 'B') return { kind: 'wordBoundary', negate: escape === 'B' };
    const atom = opening ? this.#readGroup(opening) : set ? setOf(set) : escape ? unescaped(escape) : text;
    const quantifier = this.#peek()?.[3];
    this.#at += quantifier?.length ?? 0;
    const part = typeof atom === 'string' ? this.#character(atom, quantifier !== undefined) : atom;
    return quantifier === undefined ? part : repeatOf(part, quantifier);
  }

  #readGroup(opening: string): PatternNode {
    const options = this.#readOptions();
    if (this.#source[this.#at++] !== ')') throw new UnsupportedPattern();
    return groupOf(opening, choiceOf(options));
  }

  #character(character: string, isRepeated: boolean): PatternNode {
    const code = character.charCodeAt(0);
    if (code >= 0xd800 && code <= 0xdfff) throw new UnsupportedPattern();
    if (code >= 128) return { kind: 'bytes', bytes: [...this.#codec.encode(character)] };
    return isRepeated ? setOf(`\\x${code.toString(16).padStart(2, '0')}`) : { kind: 'bytes', bytes: [code] };
  }
}

const choiceOf = (options: PatternNode[]): PatternNode =>
  options.length === 1 ? options[0]! : { kind: 'choice', options };

function parse(source: string, codec: Codec): PatternNode {
  const options = new PatternReader(source, codec).readWhole();
  const tree = choiceOf(options);
  if (unrolledSize(tree) > MAX_UNROLLED_NODES) throw new UnsupportedPattern();
  if (options.every((option) => childrenOf(option)[0]?.kind === 'start')) return tree;
  return { kind: 'sequence', parts: [{ kind: 'repeat', part: ANY, min: 0, max: Infinity, greedy: false }, tree] };
}

/** Opening a source builds several parsers of one format. */
const trees = new Map<string, PatternNode>();
const MAX_TREES = 64;

/** The tree matches from the start of the line. A name may be used again in another alternative. */
export function parsePattern(source: string, codec: Codec): PatternNode {
  const key = `${codec.name} ${source}`;
  if (trees.size > MAX_TREES) trees.clear();
  if (!trees.has(key)) trees.set(key, parse(source, codec));
  return trees.get(key)!;
}
