import type { Parser } from '../../../shared/format/parser.ts';
import type { FieldProgram } from '../../../shared/format/syntax.ts';
import { fieldConditions, type FieldCondition } from '../../../shared/query/field-conditions.ts';
import type { Query } from '../../../shared/query/query.ts';
import type { Literal } from '../../../shared/query/required-literals.ts';
import { BackOff } from '../blocks/back-off.ts';
import { LoadedProgram, type ProgramLines } from '../blocks/loaded-program.ts';
import { MOST_PLAIN_LINES, plainBlock, plainRunFrom } from '../blocks/plain-blocks.ts';
import type { SourceSpec } from '../blocks/source-spec.ts';
import { READ_LINE, STOP, addon, type Addon, type Answer, type SieveParts } from '../bytes/addon.ts';
import { thresholds } from '../bytes/thresholds.ts';
import { textsOf } from './literal-texts.ts';

interface Mesh extends FieldCondition {
  field: FieldProgram;
  program: LoadedProgram;
}

/** As in native/sieve.h and native/verdicts.h. */
const MOST_MESHES = 16;
const [FAILS, PASSES, IN_DOUBT, ASKED, NEW] = [0, 1, 2, 3, 4];

/** With a greater share of the chosen lines left in doubt, sifting does not pay. */
const MOST_DOUBTS = 0.75;

/** A regular expression's time limit is meant for one block, so a run that has taken this long goes on to no other. */
const RUN_MILLISECONDS = 250;

/** What the addon works in. A thread sifts one block at a time, and has done with its lines before the next. */
let kept = new Int32Array(0);
let spans = new Int32Array(0);
let doubts = new Uint8Array(0);
let verdicts = new Uint8Array(0);
const totals = new Int32Array(3);

function makeRoom(lines: number): void {
  if (kept.length >= lines) return;
  kept = new Int32Array(2 * lines);
  spans = new Int32Array(4 * lines);
  doubts = new Uint8Array(2 * lines);
  verdicts = new Uint8Array(2 * lines);
}

function judgeNewValues({ field, passes }: Mesh, bytes: Uint8Array, count: number): void {
  for (let i = 0; i < count; i++) {
    if (verdicts[i] !== ASKED) continue;
    const value = field.valueAt(bytes, spans[2 * i]!, spans[2 * i + 1]!);
    verdicts[i] = NEW + (value === undefined ? IN_DOUBT : passes(value) ? PASSES : FAILS);
  }
}

/** Settles a query's conditions on fields for many lines at once. The addon finds the values and asks about new ones. */
export class Sieve {
  /** How many lines the last `sift` kept. */
  count = 0;

  readonly #query: Query;
  readonly #parser: Parser;
  readonly #literals: [Uint8Array, Int32Array];
  readonly #siftings = new BackOff();
  readonly #plainRuns = new BackOff();
  #meshes: Mesh[] | undefined;
  /** Whether the meshes are all that the query asks. */
  #isWhole = false;
  #current = 0;

  /** An entry that passes holds one of `literals`, if there are any. */
  constructor(query: Query, literals: readonly Literal[], parser: Parser) {
    const texts = literals.map(({ text }) => text);
    this.#query = query;
    this.#parser = parser;
    this.#literals = textsOf(texts, parser.codec);
  }

  /** Of the first `count` lines, keeps those that may belong to a passing entry. False if it does not serve for these. */
  sift(lines: ProgramLines, count: number): boolean {
    const native = addon();
    if (!native || count < thresholds.minProgramLines) return false;
    if (this.#meshesFor(native).length === 0 || !this.#siftings.isDue) return false;
    native.sift(
      lines.bytes,
      lines.breaks,
      count,
      ...this.#parts(count),
      (question, which, number) => this.#answer(lines, question, which, number),
      totals,
    );
    this.count = totals[1]!;
    this.#current = 0;
    this.#siftings.note(totals[2]! <= MOST_DOUBTS * totals[0]!);
    return true;
  }

  /** The first line kept from `line` on, or -1. Lines are asked for in rising order. */
  keptFrom(line: number): number {
    while (this.#current < this.count && kept[this.#current]! < line) this.#current++;
    return this.#current < this.count ? kept[this.#current]! : -1;
  }

  /** Whether the entry that starts on this line surely matches the query. Ask right after `keptFrom`. */
  proves(line: number): boolean {
    const current = this.#current;
    return this.#isWhole && current < this.count && kept[current] === line && doubts[current] === 0;
  }

  /** Counts the matches in each block from `from` on, as long as no line is left in doubt. Returns how many blocks. */
  countPlainRun(spec: SourceSpec, from: number, counts: Float64Array, at: number): number {
    const native = addon();
    const run = native && plainRunFrom(spec, from);
    if (!run || this.#meshesFor(native).length === 0 || !this.#isWhole || !this.#plainRuns.isDue) return 0;
    const deadline = Date.now() + RUN_MILLISECONDS;
    let lastBase = NaN;
    const answer: Answer = (question, which, number, base) => {
      if (base !== lastBase && Date.now() > deadline) return STOP;
      lastBase = base;
      return this.#answer({ ...plainBlock, base }, question, which, number);
    };
    const done = native.countInBlocks(...run, ...this.#parts(MOST_PLAIN_LINES), answer, counts.subarray(at));
    this.#plainRuns.note(done > 0);
    return done;
  }

  #meshesFor(native: Addon): Mesh[] {
    if (this.#meshes) return this.#meshes;
    const { conditions, isWhole } = fieldConditions(this.#query);
    this.#meshes = conditions.slice(0, MOST_MESHES).flatMap((condition) => {
      const field = this.#parser.fieldProgram(condition.name);
      return field ? { ...condition, field, program: new LoadedProgram(native, field.program, this.#parser) } : [];
    });
    this.#isWhole = isWhole && this.#meshes.length === conditions.length;
    return this.#meshes;
  }

  #parts(lines: number): SieveParts {
    makeRoom(lines);
    return [...this.#literals, kept, spans, doubts, verdicts, this.#meshes!.map(({ program }) => program.handle)];
  }

  #answer(lines: ProgramLines, question: number, which: number, number: number): void {
    const mesh = this.#meshes![which]!;
    if (question === READ_LINE) mesh.program.learnFrom(lines, number);
    else judgeNewValues(mesh, lines.bytes, number);
  }
}
