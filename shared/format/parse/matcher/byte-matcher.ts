// Compiles a pattern tree into a backtracking matcher over bytes, so that built-in, inferred and users' formats all run
// without allocating a string or match object for each line. The generated code holds only numbers and fixed text.
// The code is in continuation-passing style: each node runs the code for the rest of the pattern at every position
// where it could end. Reaching the end of the pattern returns true; falling through backtracks to the previous node.
import { readLevelWord } from '../../../entry/level-words.ts';
import { runGenerated } from '../../../text/run-generated.ts';
import type { TimestampReader } from '../../../time/timestamp-reader.ts';
import type { Matcher } from './matcher.ts';
import { groupsIn, hasOwnTimeExpression, type PatternNode } from './pattern-tree.ts';

/** Given the name of a variable that holds a position, the code that matches the rest from there. */
type Next = (at: string) => string;
type Repeat = Extract<PatternNode, { kind: 'repeat' }>;

/** A line that needs more backtracking steps, or more loop iterations (each a stack frame), counts as no match. */
const MAX_RETRIES = 200_000;
const MAX_ITERATIONS = 2000;
/** A run that never backtracks (fixed-length or in a lookahead) is charged one retry for this many bytes. */
const BYTES_PER_RETRY = 64;

const SUCCESS = 'return true;';
const WORD = Uint8Array.from({ length: 256 }, (_, byte) => (/\w/.test(String.fromCharCode(byte)) ? 1 : 0));

class MatcherWriter {
  readonly functions: string[] = [];
  readonly tables: Uint8Array[] = [WORD];
  readonly #groups: readonly string[];
  readonly #isUtf8: boolean;
  #names = 0;
  #lookaheadDepth = 0;

  constructor(groups: readonly string[], isUtf8: boolean) {
    this.#groups = groups;
    this.#isUtf8 = isUtf8;
  }

  write(node: PatternNode, at: string, next: Next): string {
    switch (node.kind) {
      case 'bytes': {
        const equal = node.bytes.map((byte, index) => `bytes[${at} + ${index}] === ${byte}`).join(' && ');
        return `if (${at} + ${node.bytes.length} <= end && ${equal}) { ${this.#from(`${at} + ${node.bytes.length}`, next)} }`;
      }
      case 'set':
        return this.#writeRun({ kind: 'repeat', part: node, min: 1, max: 1, greedy: true }, node.members, at, next);
      case 'sequence':
        return node.parts.reduceRight<Next>((rest, part) => (from) => this.write(part, from, rest), next)(at);
      case 'choice': {
        const shared = this.#share(next);
        return node.options.map((option) => this.write(option, at, shared)).join('\n');
      }
      case 'repeat':
        return node.part.kind === 'set'
          ? this.#writeRun(node, node.part.members, at, next)
          : this.#writeLoop(node, at, next);
      case 'group': {
        const slot = 2 * this.#groups.indexOf(node.name);
        const close: Next = (to) => `spans[${slot + 1}] = ${to}; ${next(to)} spans[${slot + 1}] = -1;`;
        return `spans[${slot}] = ${at}; ${this.write(node.part, at, close)}`;
      }
      case 'lookahead': {
        this.#lookaheadDepth++;
        const test = this.#define(
          this.#name('ahead'),
          this.write(node.part, 'at', () => SUCCESS),
        );
        this.#lookaheadDepth--;
        return `if (limits[0] >= 0 && ${node.negate ? '!' : ''}${test}(bytes, start, ${at}, end) && limits[0] >= 0) { ${next(at)} }`;
      }
      case 'wordBoundary': {
        const sides = [
          `(${at} > start && table0[bytes[${at} - 1]] === 1)`,
          `(${at} < end && table0[bytes[${at}]] === 1)`,
        ];
        return `if (${sides.join(node.negate ? ' === ' : ' !== ')}) { ${next(at)} }`;
      }
      case 'start':
      case 'end':
        return `if (${at} === ${node.kind}) { ${next(at)} }`;
      case 'timestamp':
        return this.#from(`readTimestamp(bytes, ${at}, end)`, (to) => `if (${to} >= 0) { ${next(to)} }`);
      case 'levelWord': {
        const onward = (read: string): string => `levelWord[0] = ${read} & 7; ${this.#from(`${read} >> 3`, next)}`;
        return this.#from(
          `readLevelWord(bytes, ${at}, end)`,
          (read) => `if (${read} >= 0) { ${onward(read)} levelWord[0] = 0; }`,
        );
      }
    }
  }

  #name(prefix: string): string {
    return `${prefix}${this.#names++}`;
  }

  #from(expression: string, next: Next): string {
    const to = this.#name('at');
    return `{ const ${to} = ${expression}; ${next(to)} }`;
  }

  #define(name: string, body: string): string {
    this.functions.push(`const ${name} = (bytes, start, at, end) => { ${body} return false; };`);
    return name;
  }

  /** Makes a function of code that is needed in several places; copying it would grow exponentially. */
  #share(next: Next): Next {
    const body = next('at');
    if (body === SUCCESS) return () => SUCCESS;
    const name = this.#define(this.#name('rest'), `${body} limits[0]--;`);
    return (at) => `if (limits[0] >= 0 && ${name}(bytes, start, ${at}, end)) return true;`;
  }

  #table(members: Uint8Array): string {
    if (!this.tables.includes(members)) this.tables.push(members);
    return `table${this.tables.indexOf(members)}`;
  }

  /** A run of characters from one set. */
  #writeRun({ min, max, greedy }: Repeat, members: Uint8Array, at: string, next: Next): string {
    const [to, count, least] = [this.#name('at'), this.#name('count'), this.#name('least')];
    const fits = `${to} < end && ${this.#table(members)}[bytes[${to}]] === 1`;
    const isWide = this.#isUtf8 && members[255] === 1;
    const inCharacter = `(bytes[${to}] & 192) === 128`;
    const advance = isWide ? `if (bytes[${to}++] >= 192) while (${to} < end && ${inCharacter}) ${to}++;` : `${to}++;`;
    const takeUpTo = (limit: number): string => `while (${count} < ${limit} && ${fits}) { ${advance} ${count}++; }`;

    const isCharged = min > BYTES_PER_RETRY || this.#lookaheadDepth > 0;
    const charge = (from: string): string =>
      isCharged ? `if ((limits[0] -= ((${to} - ${from}) / ${BYTES_PER_RETRY}) | 0) < 0) return false;` : '';

    let body: string;
    if (min === max) {
      body = next(to);
    } else if (greedy) {
      const takeAll = members.includes(0) ? `while (${fits}) ${to}++;` : `${to} = end;`;
      const retreat = isWide ? `do ${to}--; while (${to} > ${least} && ${inCharacter});` : `${to}--;`;
      body = `const ${least} = ${to}; ${max === Infinity ? takeAll : takeUpTo(max)} ${charge(least)}
        for (;;) { ${next(to)} if (${to} <= ${least} || --limits[0] < 0) break; ${retreat} }`;
    } else {
      const atMost = max === Infinity ? '' : `${count}++ === ${max} ||`;
      body = `for (;;) { ${next(to)} if (${atMost} !(${fits}) || --limits[0] < 0) break; ${advance} }`;
    }
    if (min === 1) return `{ let ${to} = ${at}, ${count} = 1; if (${fits}) { ${advance} ${body} } }`;
    return `{ let ${to} = ${at}, ${count} = 0; ${min > 0 ? takeUpTo(min) + charge(at) : ''} if (${count} === ${min}) { ${body} } }`;
  }

  /** A repeated subexpression. Counted iterations are unrolled, and unbounded ones become a recursive function. */
  #writeLoop(node: Repeat, at: string, next: Next): string {
    const { part, min, max, greedy } = node;
    if (max === 0) return next(at);
    const fewer: Repeat = { ...node, min: Math.max(0, min - 1), max: max - 1 };
    if (min > 0) return this.write(part, at, (to) => this.#writeLoop(fewer, to, next));

    const inOrder = (round: string, leave: string): string => (greedy ? `${round}\n${leave}` : `${leave}\n${round}`);
    if (max !== Infinity) {
      const shared = this.#share(next);
      return inOrder(
        this.write(part, at, (to) => this.#writeLoop(fewer, to, shared)),
        shared(at),
      );
    }
    const loop = this.#name('loop');
    const again: Next = (to) => `if (--limits[1] >= 0 && ${loop}(bytes, start, ${to}, end)) return true;`;
    this.#define(loop, inOrder(this.write(part, 'at', again), next('at')));
    return `if (${loop}(bytes, start, ${at}, end)) return true;`;
  }
}

export function compileByteMatcher(tree: PatternNode, readTimestamp: TimestampReader, isUtf8: boolean): Matcher {
  const groups = [...new Set(groupsIn(tree))];
  const spans = new Int32Array(2 * groups.length);
  const levelWord = new Int32Array(1);
  const writer = new MatcherWriter(groups, isUtf8);
  const body = writer.write(tree, 'start', () => SUCCESS);
  const code = `${writer.functions.join('\n')}
    return function match(bytes, start, end) {
      limits[0] = ${MAX_RETRIES};
      limits[1] = ${MAX_ITERATIONS};
      levelWord[0] = 0;
      ${groups.map((_, index) => `spans[${2 * index + 1}] = -1;`).join(' ')}
      ${body}
      return false;
    };`;
  const tables = Object.fromEntries(writer.tables.map((table, index) => [`table${index}`, table]));
  const bindings = { spans, levelWord, limits: new Int32Array(2), readTimestamp, readLevelWord, ...tables };
  const match = runGenerated<Matcher['match']>(bindings, code);
  return { groups, spans, levelWord, readsTimestamp: !hasOwnTimeExpression(tree), match };
}
