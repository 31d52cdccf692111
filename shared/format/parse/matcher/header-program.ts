// Compiles a format's patterns, up to their time and level or up to a field, into bytecode for the native addon. It
// must match exactly as byte-matcher.ts does; test/engine/core/line-headers.test.js compares the two.
import type { Layout } from '../../../time/layout.ts';
import { timestampTraitsOf, type TimestampTraits } from '../../../time/varying-digits.ts';
import type { PatternNode } from './pattern-tree.ts';

export interface HeaderProgram {
  code: Int32Array;
  tables: Uint8Array;
  timestampTraits: TimestampTraits;
  /**
   * For a timestamp followed by the byte `follower`: the table of next bytes that cannot extend the timestamp; -1 for
   * none.
   */
  tableAfter(follower: number): number;
}

export interface HeaderProgramPattern {
  tree: PatternNode;
  /** The group to capture: the level, or the field to be found. */
  valueGroup: string;
  /** Whether its time group is `(?<time>)`. */
  readsTimestamp: boolean;
}

// prettier-ignore
const OPERATIONS = { byte: 0, set: 1, run: 2, split: 3, jump: 4, save: 5, timestamp: 6, word: 7, look: 8, boundary: 9, start: 10, end: 11, match: 12, member: 13, pair: 14, cells: 15 };
const [GREEDY, LAZY, POSSESSIVE] = [0, 1, 2];
const [TIME_SLOT, VALUE_SLOT] = [0, 2];
const TABLE_BYTES = 288;
const MAX_CODE_LENGTH = 4096;
const UNBOUNDED = 0x7fffffff;

type Members = Uint8Array;
/** The bytes that may come next. Null means any byte, or the end of the line. */
type NextBytes = Members | null;

const ALL_BYTES = String.fromCharCode(...Array(256).keys());
const membersByClass = new Map<string, Members>();

/** `source` is a regular expression for one character. */
function membersOf(source: string): Members {
  let members = membersByClass.get(source);
  if (members === undefined) {
    membersByClass.set(source, (members = new Uint8Array(256)));
    for (const member of ALL_BYTES.match(new RegExp(source, 'g')) ?? []) members[member.charCodeAt(0)] = 1;
  }
  return members;
}

const ANY = new Uint8Array(256).fill(1);
/** Only the end of the line. */
const NONE = new Uint8Array(256);
/** Stands for a rest of the pattern that cannot fail, so that nothing before it is ever backtracked into. */
const ALWAYS_MATCHES = new Uint8Array(256).fill(1);

/** Four flags at a time: a program is written once by each thread, in code that V8 has not yet optimised. */
const wordsOf = (members: Members): Int32Array => new Int32Array(members.buffer, members.byteOffset, 64);

function merge(a: Members, b: Members, shiftOfB: number): Members {
  const merged = wordsOf(a).slice();
  const other = wordsOf(b);
  for (let i = 0; i < 64; i++) merged[i]! |= other[i]! << shiftOfB;
  return new Uint8Array(merged.buffer);
}

function union(a: NextBytes, b: NextBytes): NextBytes {
  if (a === ALWAYS_MATCHES || b === ALWAYS_MATCHES) return ALWAYS_MATCHES;
  return a && b && merge(a, b, 0);
}

const overlap = (a: Members, b: Members): boolean => merge(a, b, 1).includes(3);

function firstOfTimestamp(layouts: readonly Layout[]): Members {
  const classOf = ({ tokens: [token] }: Layout): string => {
    if (token?.kind === 'b' || token?.kind === 'a') return '[A-Za-z\\x80-\\xff]';
    return token && 'YymdejHIs'.includes(token.kind) ? '[\\d ]' : '[^]';
  };
  return membersOf(layouts.map(classOf).join('|') || '[^]');
}

class ProgramWriter {
  readonly code: number[] = [];
  readonly tables: Members[] = [];
  valueGroup = '';
  patternStart = 0;

  readonly #firstOfTimestamp: Members;

  constructor(layouts: readonly Layout[]) {
    this.#firstOfTimestamp = firstOfTimestamp(layouts);
  }

  table(members: Members): number {
    if (!this.tables.includes(members)) this.tables.push(members);
    return this.tables.indexOf(members) * TABLE_BYTES;
  }

  nameTable(name: Uint8Array): number {
    const table = new Uint8Array(256);
    table.set(name);
    return this.table(table);
  }

  /** Writes a branch instruction, and returns a function that sets its target to the then current end of the code. */
  branch(operation: number, ...operands: number[]): () => void {
    const at = this.code.push(operation, 0, ...operands) - operands.length - 1;
    return () => (this.code[at] = this.code.length);
  }

  /** A split tries its first branch and then its second, each only if it can begin with the next byte. */
  split(first: NextBytes, second: NextBytes): () => void {
    return this.branch(OPERATIONS.split, this.table(merge(first ?? ANY, second ?? ANY, 1)));
  }

  choose(options: { first: NextBytes; write(): void }[]): void {
    const ends = options.slice(0, -1).map(({ first, write }, index) => {
      const toNext = this.split(
        first,
        options
          .slice(index + 1)
          .map((option) => option.first)
          .reduce(union),
      );
      write();
      const toEnd = this.branch(OPERATIONS.jump);
      toNext();
      return toEnd;
    });
    options.at(-1)!.write();
    for (const toEnd of ends) toEnd();
  }

  write(node: PatternNode, next: NextBytes): void {
    const { code } = this;
    if (code.length > MAX_CODE_LENGTH) return;
    switch (node.kind) {
      case 'bytes':
        return void code.push(...node.bytes.flatMap((byte) => [OPERATIONS.byte, byte]));
      case 'set':
        return void code.push(OPERATIONS.set, this.table(node.members));
      case 'start':
        return void (code.length > this.patternStart && code.push(OPERATIONS.start));
      case 'sequence': {
        const nexts = node.parts.reduceRight((after, part) => [this.#firstOf(part, after[0]!), ...after], [next]);
        return node.parts.forEach((part, index) => this.write(part, nexts[index + 1]!));
      }
      case 'choice':
        return this.choose(
          node.options.map((option) => ({
            first: this.#firstOf(option, next),
            write: () => this.write(option, next),
          })),
        );
      case 'repeat':
        return this.#writeRepeat(node, next);
      case 'group': {
        if (node.part.kind === 'timestamp') return this.write(node.part, next);
        const slot = node.name === 'time' ? TIME_SLOT : node.name === this.valueGroup ? VALUE_SLOT : -1;
        if (slot >= 0) code.push(OPERATIONS.save, slot);
        this.write(node.part, next);
        if (slot >= 0) code.push(OPERATIONS.save, slot + 1);
        return;
      }
      case 'lookahead': {
        const toNext = this.branch(OPERATIONS.look, Number(node.negate));
        this.write(node.part, ALWAYS_MATCHES);
        code.push(OPERATIONS.match, 0, 0);
        return toNext();
      }
      case 'wordBoundary':
        return void code.push(OPERATIONS.boundary, this.table(membersOf('\\w')), Number(node.negate));
      case 'timestamp':
        return void code.push(OPERATIONS.timestamp, this.table(this.#firstOfTimestamp));
      default:
        return void code.push(OPERATIONS[node.kind === 'levelWord' ? 'word' : node.kind]);
    }
  }

  #writeRepeat(node: Extract<PatternNode, { kind: 'repeat' }>, next: NextBytes): void {
    const { part, min, max, greedy } = node;
    if (part.kind === 'set') {
      // Backtracking cannot help when what comes next cannot start with a byte of this set, or cannot fail.
      const isFinal = next === ALWAYS_MATCHES ? greedy : next !== null && !overlap(part.members, next);
      const mode = min === max || isFinal ? POSSESSIVE : greedy ? GREEDY : LAZY;
      this.code.push(
        OPERATIONS.run,
        this.table(part.members),
        Math.min(min, UNBOUNDED),
        Math.min(max, UNBOUNDED),
        mode,
        this.table(next ?? ANY),
      );
      return;
    }
    if (max === 0) return;
    const rest = { ...node, min: Math.max(0, min - 1), max: max - 1 };
    const top = this.code.length;
    const round = (): void => {
      this.write(part, this.#firstOf(rest, next));
      if (min === 0 && max === Infinity) this.code.push(OPERATIONS.jump, top);
      else this.#writeRepeat(rest, next);
    };
    if (min > 0) return round();
    const first = this.#firstOf(part, null);
    if (!greedy)
      return this.choose([
        { first: next, write() {} },
        { first, write: round },
      ]);
    const toEnd = this.split(first, next);
    round();
    toEnd();
  }

  #firstOf(node: PatternNode, next: NextBytes): NextBytes {
    switch (node.kind) {
      case 'bytes':
        return new Uint8Array(256).fill(1, node.bytes[0], node.bytes[0]! + 1);
      case 'set':
        return node.members;
      case 'sequence':
        return node.parts.reduceRight((after, part) => this.#firstOf(part, after), next);
      case 'choice':
        return node.options.map((option) => this.#firstOf(option, next)).reduce(union);
      case 'repeat':
        if (node.max === 0) return next;
        return node.min > 0 ? this.#firstOf(node.part, null) : union(this.#firstOf(node.part, null), next);
      case 'group':
        return this.#firstOf(node.part, next);
      case 'timestamp':
        return this.#firstOfTimestamp;
      case 'levelWord':
        return membersOf('[A-Za-z]');
      case 'end':
        return NONE;
      default:
        return next === ALWAYS_MATCHES ? null : next;
    }
  }
}

function packTables(tables: Members[]): Uint8Array {
  const packed = new Uint8Array(tables.length * TABLE_BYTES);
  for (const [index, members] of tables.entries()) {
    const table = packed.subarray(index * TABLE_BYTES);
    table.set(members);
    // The first 128 flags again, as a bit for each high nibble under each low nibble.
    const flags = wordsOf(members);
    const nibbles = new Int32Array(packed.buffer, index * TABLE_BYTES + 256, 4);
    for (let word = 0; word < 32; word++) nibbles[word & 3]! |= flags[word]! << (word >> 2);
    table.copyWithin(272, 256, 272);
  }
  return packed;
}

function finish(writer: ProgramWriter, layouts: readonly Layout[]): HeaderProgram {
  const mayHaveZone = layouts[0]?.tokens.some(({ kind }) => kind === 'z' || kind === 'optionalZone');
  const afterSpace = writer.table(mayHaveZone ? membersOf('[^A-Z+-]') : ANY);
  const afterPunctuation = writer.table(membersOf('\\D'));
  return {
    code: Int32Array.from(writer.code),
    tables: packTables(writer.tables),
    timestampTraits: timestampTraitsOf(layouts),
    tableAfter(follower) {
      if (follower === 32) return afterSpace;
      return follower < 128 && /[^\w+-]/.test(String.fromCharCode(follower)) ? afterPunctuation : -1;
    },
  };
}

/** A timestamp without a date may change day in the middle of a minute, so the addon cannot cache it. */
const lacksDate = (layouts: readonly Layout[]): boolean => layouts[0]?.lacks === 'date';

/** Null for timestamps without a date, and for huge patterns. */
export function writeHeaderProgram(
  patterns: readonly HeaderProgramPattern[],
  layouts: readonly Layout[],
): HeaderProgram | null {
  if (lacksDate(layouts)) return null;
  const writer = new ProgramWriter(layouts);
  writer.choose(
    patterns.map(({ tree, valueGroup, readsTimestamp }, index) => ({
      first: null,
      write() {
        writer.valueGroup = valueGroup;
        writer.patternStart = writer.code.length;
        writer.write(tree, ALWAYS_MATCHES);
        writer.code.push(OPERATIONS.match, index, Number(readsTimestamp));
      },
    })),
  );
  // The code must end in a match, and the jumps behind the others must lead somewhere.
  writer.code.push(OPERATIONS.match, 0, 0);
  if (writer.code.length > MAX_CODE_LENGTH) return null;
  return finish(writer, layouts);
}

/**
 * A program that finds the members of a line's JSON object by dotted name, or its logfmt pairs by key. Lines that lack
 * one are left to the parser.
 */
export function writeMemberProgram(
  syntax: 'json' | 'logfmt',
  names: { time?: Uint8Array; value?: Uint8Array },
  layouts: readonly Layout[],
): HeaderProgram | null {
  if (names.time && lacksDate(layouts)) return null;
  const writer = new ProgramWriter(layouts);
  for (const [name, slot] of [
    [names.time, TIME_SLOT],
    [names.value, VALUE_SLOT],
  ] as const) {
    if (name === undefined) continue;
    if (name.length > 256) return null;
    writer.code.push(
      syntax === 'json' ? OPERATIONS.member : OPERATIONS.pair,
      writer.nameTable(name),
      name.length,
      slot,
    );
  }
  writer.code.push(OPERATIONS.match, 0, Number(syntax === 'logfmt'));
  return finish(writer, layouts);
}

/**
 * A program that finds the cells of a table's row by column; -1 stands for none. With a time column, it matches only a
 * row that is well formed to its end.
 */
export function writeCellProgram(
  delimiter: number,
  columns: { time: number; value: number; last: number },
  layouts: readonly Layout[],
): HeaderProgram | null {
  if (columns.time >= 0 && lacksDate(layouts)) return null;
  const writer = new ProgramWriter(layouts);
  writer.code.push(OPERATIONS.cells, delimiter, columns.time, columns.value, columns.last, OPERATIONS.match, 0, 0);
  return finish(writer, layouts);
}
