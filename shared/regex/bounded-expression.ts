// Runs a regular expression as JavaScript would with the `s` flag, but gives up after a number of steps. A `RegExp`
// cannot be stopped from inside its thread, and a time limit would let two threads read one line differently.
import { RegExpParser, type AST } from '@eslint-community/regexpp';

/** A text that takes more steps, or more loop iterations (each uses stack frames), counts as no match. */
const BASE_STEPS = 30_000;
const STEPS_PER_CHARACTER = 32;
const MAX_ITERATIONS = 600;

/** Matches all that is left of the expression, from a position. */
type Step = (at: number) => boolean;
type Single = AST.Character | AST.CharacterClass | AST.CharacterSet;
interface Mode {
  backward: boolean;
  anyCase: boolean;
}

export interface BoundedExpression {
  test(text: string): boolean;
  /** After a match: the characters that a named group covers, or null if it took no part. */
  spanOf(name: string): [start: number, end: number] | null;
}

const isSingle = (node: AST.Node): node is Single => /^Character(?:Class|Set)?$/.test(node.type);

function groupsIn(node: AST.Node): AST.CapturingGroup[] {
  if (node.type === 'Quantifier') return groupsIn(node.element);
  if (!('alternatives' in node) || node.type === 'ClassStringDisjunction') return [];
  const inner = node.alternatives.flatMap(({ elements }) => elements.flatMap(groupsIn));
  return node.type === 'CapturingGroup' ? [node, ...inner] : inner;
}

const needsUnicode = (source: string): boolean => /\\[pP]\{/.test(source);

/** Throws a `SyntaxError` for an invalid expression. */
export const parseExpression = (source: string): AST.Pattern =>
  new RegExpParser({ ecmaVersion: 2025 }).parsePattern(source, 0, source.length, { unicode: needsUnicode(source) });

export const groupNamesIn = (source: string): string[] =>
  groupsIn(parseExpression(source)).flatMap(({ name }) => name ?? []);

class Backtracker implements BoundedExpression {
  readonly #groups: AST.CapturingGroup[];
  /** Group `i` covers `[spans[2i], spans[2i + 1])`, or took no part if those are -1. */
  readonly #spans: Int32Array;
  readonly #isUnicode: boolean;
  readonly #isAnchored: boolean;
  readonly #match: Step;
  #text = '';
  #stepsLeft = 0;
  #depth = 0;

  constructor(source: string) {
    const pattern = parseExpression(source);
    this.#groups = groupsIn(pattern);
    this.#spans = new Int32Array(2 * this.#groups.length);
    this.#isUnicode = needsUnicode(source);
    this.#isAnchored = pattern.alternatives.every(({ elements }) => elements[0]?.raw === '^');
    this.#match = this.#choice(pattern, { backward: false, anyCase: false }, () => true);
  }

  test(text: string): boolean {
    this.#text = text;
    this.#stepsLeft = BASE_STEPS + STEPS_PER_CHARACTER * text.length;
    this.#spans.fill(-1);
    const last = this.#isAnchored ? 0 : text.length;
    for (let at = 0; at <= last && this.#stepsLeft > 0; at += this.#widthAt(at)) {
      if (this.#match(at)) return this.#stepsLeft > 0;
    }
    return false;
  }

  spanOf(name: string): [number, number] | null {
    const index = this.#groups.findIndex((group, at) => group.name === name && this.#spans[2 * at]! >= 0);
    return index < 0 ? null : [this.#spans[2 * index]!, this.#spans[2 * index + 1]!];
  }

  #widthAt(at: number): number {
    return this.#isUnicode && this.#text.codePointAt(at)! > 0xffff ? 2 : 1;
  }

  #choice({ alternatives }: { alternatives: AST.Alternative[] }, mode: Mode, next: Step): Step {
    const options = alternatives.map(({ elements }) =>
      (mode.backward ? elements : [...elements].reverse()).reduce(
        (rest, part) => this.#element(part, mode, rest),
        next,
      ),
    );
    return options.length === 1 ? options[0]! : (at) => options.some((option) => --this.#stepsLeft > 0 && option(at));
  }

  #element(node: AST.Element, mode: Mode, next: Step): Step {
    if (isSingle(node)) {
      const pass = this.#characterStep(node, mode);
      return (at) => {
        const to = pass(at);
        return to >= 0 && next(to);
      };
    }
    switch (node.type) {
      case 'Quantifier':
        return isSingle(node.element) ? this.#run(node, node.element, mode, next) : this.#loop(node, mode, next);
      case 'CapturingGroup':
        return this.#capture(node, mode, next);
      case 'Group': {
        const { add, remove } = node.modifiers ?? {};
        return this.#choice(node, { ...mode, anyCase: add?.ignoreCase || (mode.anyCase && !remove?.ignoreCase) }, next);
      }
      case 'Assertion':
        return this.#assertion(node, mode, next);
      case 'Backreference':
        return this.#reference(node, mode, next);
      default:
        throw new SyntaxError(`${node.raw} is not supported`);
    }
  }

  /** Compiles a test of one character, which returns the position after it, or -1 for no match. */
  #characterStep(node: Single, { backward, anyCase }: Mode): (at: number) => number {
    const escape = (code: number): string =>
      code > 0xffff ? `\\u{${code.toString(16)}}` : `\\u${code.toString(16).padStart(4, '0')}`;
    const flags = `s${anyCase ? 'i' : ''}${this.#isUnicode ? 'u' : ''}`;
    const set = new RegExp(node.type === 'Character' ? escape(node.value) : node.raw, flags);
    const ascii = Uint8Array.from({ length: 128 }, (_, code) => (set.test(String.fromCharCode(code)) ? 1 : 0));
    return (at) => {
      const from = backward ? at - this.#widthAt(at - 2) : at;
      if (from < 0 || from >= this.#text.length || --this.#stepsLeft <= 0) return -1;
      const code = this.#text.charCodeAt(from);
      const to = code < 128 ? from + 1 : from + this.#widthAt(from);
      if (code < 128 ? ascii[code] === 0 : !set.test(this.#text.slice(from, to))) return -1;
      return backward ? from : to;
    };
  }

  /** A repeat of one character needs no recursion. */
  #run({ min, max, greedy }: AST.Quantifier, part: Single, mode: Mode, next: Step): Step {
    const pass = this.#characterStep(part, mode);
    return (from) => {
      let [at, count] = [from, 0];
      for (; count < max; count++) {
        if (!greedy && count >= min && next(at)) return true;
        const to = pass(at);
        if (to < 0) break;
        at = to;
      }
      if (!greedy) return count === max && next(at);
      for (; count >= min && --this.#stepsLeft > 0; count--) {
        if (next(at)) return true;
        at += mode.backward ? this.#widthAt(at) : -this.#widthAt(at - 2);
      }
      return false;
    };
  }

  #loop({ min, max, greedy, element }: AST.Quantifier, mode: Mode, next: Step): Step {
    const inner = groupsIn(element);
    const firstSlot = inner.length > 0 ? 2 * this.#groups.indexOf(inner[0]!) : 0;
    const endSlot = firstSlot + 2 * inner.length;
    /** The current iteration. The rest of the expression may re-enter this loop, so each iteration restores it. */
    let round = { count: 0, from: 0 };
    const body = this.#element(element, mode, (at) => {
      const ended = round;
      const found = (at !== ended.from || ended.count <= min) && goOn(at, ended.count);
      round = ended;
      return found;
    });
    const again = (at: number, done: number): boolean => {
      if (this.#depth >= MAX_ITERATIONS) this.#stepsLeft = 0;
      if (done >= max || --this.#stepsLeft <= 0) return false;
      const [outer, spans] = [round, this.#spans.slice(firstSlot, endSlot)];
      this.#spans.fill(-1, firstSlot, endSlot);
      round = { count: done + 1, from: at };
      this.#depth++;
      const found = body(at);
      this.#depth--;
      round = outer;
      if (!found) this.#spans.set(spans, firstSlot);
      return found;
    };
    const goOn = (at: number, done: number): boolean => {
      if (done < min) return again(at, done);
      return greedy ? again(at, done) || next(at) : next(at) || again(at, done);
    };
    return (at) => goOn(at, 0);
  }

  #capture(group: AST.CapturingGroup, mode: Mode, next: Step): Step {
    const [spans, slot] = [this.#spans, 2 * this.#groups.indexOf(group)];
    let opened = -1;
    const body = this.#choice(group, mode, (at) => {
      const [start, end] = [spans[slot]!, spans[slot + 1]!];
      spans[slot] = Math.min(opened, at);
      spans[slot + 1] = Math.max(opened, at);
      if (next(at)) return true;
      spans[slot] = start;
      spans[slot + 1] = end;
      return false;
    });
    return (at) => {
      const outer = opened;
      opened = at;
      const found = body(at);
      opened = outer;
      return found;
    };
  }

  #assertion(node: AST.Assertion, mode: Mode, next: Step): Step {
    if (node.kind === 'word') {
      const isWord = (at: number): boolean => /\w/.test(this.#text.charAt(at));
      return (at) => (isWord(at - 1) !== isWord(at)) !== node.negate && next(at);
    }
    if (!('alternatives' in node)) return (at) => at === (node.kind === 'start' ? 0 : this.#text.length) && next(at);
    const look = this.#choice(node, { ...mode, backward: node.kind === 'lookbehind' }, () => true);
    return (at) => {
      const spans = this.#spans.slice();
      if (look(at) !== node.negate && next(at)) return true;
      this.#spans.set(spans);
      return false;
    };
  }

  #reference({ resolved }: AST.Backreference, { backward, anyCase }: Mode, next: Step): Step {
    const slots = [resolved].flat().map((group) => 2 * this.#groups.indexOf(group));
    const folded = (text: string): string => (anyCase ? text.toUpperCase() : text);
    return (at) => {
      const slot = slots.find((candidate) => this.#spans[candidate]! >= 0);
      const wanted = slot === undefined ? '' : this.#text.slice(this.#spans[slot], this.#spans[slot + 1]);
      const from = backward ? at - wanted.length : at;
      this.#stepsLeft -= wanted.length;
      if (from < 0 || this.#stepsLeft <= 0) return false;
      const isThere = folded(this.#text.slice(from, from + wanted.length)) === folded(wanted);
      return isThere && next(backward ? from : at + wanted.length);
    };
  }
}

export const boundedExpression = (source: string): BoundedExpression => new Backtracker(source);
