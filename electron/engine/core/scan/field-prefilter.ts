import type { Parser } from '../../../../shared/format/parse/parser.ts';
import type { FieldProgram } from '../../../../shared/format/parse/core/syntax.ts';
import { fieldConditions, type FieldCondition } from '../../../../shared/query/field-conditions.ts';
import type { Query } from '../../../../shared/query/query.ts';
import type { Literal } from '../../../../shared/query/required-literals.ts';
import { BackOff } from '../blocks/back-off.ts';
import { layerReaderOf } from '../blocks/layer-reader.ts';
import type { LineWindow } from '../blocks/line-window.ts';
import { LoadedProgram, type ProgramLines } from '../blocks/loaded-program.ts';
import { MAX_PLAIN_LINES, plainBlock, blockRunLength } from '../blocks/block-run.ts';
import type { SourceSpec } from '../blocks/source-spec.ts';
import {
  PARSE_LINE,
  STOP,
  addon,
  type Addon,
  type AddonCallback,
  type LiteralSet,
  type PrefilterArguments,
} from '../../io/bytes/addon.ts';
import { currentLongRead } from '../../io/bytes/extent.ts';
import { thresholds } from '../../io/bytes/thresholds.ts';
import { encodeLiterals } from './literal-set.ts';

interface LoadedCondition extends FieldCondition {
  field: FieldProgram;
  program: LoadedProgram;
}

/** As in native/matcher/field-prefilter.h and predicate-cache.h. */
const MAX_CONDITIONS = 16;
const [FAILS, PASSES, UNDECIDED, CACHE_MISS, JUST_TESTED] = [0, 1, 2, 3, 4];

/** With a greater share of the selected lines left undecided, the prefilter costs more than it saves. */
const MAX_UNDECIDED_SHARE = 0.75;

/** A regular expression's timeout is meant for one block, so a run that has taken this long goes on to no other. */
const MAX_RUN_MILLISECONDS = 250;

const NO_LITERALS: LiteralSet = [new Uint8Array(0), new Int32Array(0)];

/** The addon's buffers. A thread filters one block at a time, and is done with its lines before the next. */
let kept = new Int32Array(0);
let spans = new Int32Array(0);
let undecided = new Uint8Array(0);
let results = new Uint8Array(0);
const totals = new Int32Array(3);

function ensureCapacity(lines: number): void {
  if (kept.length >= lines) return;
  kept = new Int32Array(2 * lines);
  spans = new Int32Array(4 * lines);
  undecided = new Uint8Array(2 * lines);
  results = new Uint8Array(2 * lines);
}

function testUncachedValues({ field, passes }: LoadedCondition, bytes: Uint8Array, count: number): void {
  for (let i = 0; i < count; i++) {
    if (results[i] !== CACHE_MISS) continue;
    const value = field.valueAt(bytes, spans[2 * i]!, spans[2 * i + 1]!);
    results[i] = JUST_TESTED + (value === undefined ? UNDECIDED : passes(value) ? PASSES : FAILS);
  }
}

/** Tests a query's conditions on fields for many lines at once. The addon finds the values, and caches each result. */
export class FieldPrefilter {
  /** How many lines the last `run` kept. */
  count = 0;

  readonly #query: Query;
  readonly #parser: Parser;
  readonly #literals: LiteralSet;
  readonly #blockBackOff = new BackOff();
  readonly #runBackOff = new BackOff();
  #conditions: LoadedCondition[] | undefined;
  /** Whether the conditions are the whole query. */
  #coversQuery = false;
  #current = 0;

  /** An entry that matches holds one of `literals`, if there are any. */
  constructor(query: Query, literals: readonly Literal[], parser: Parser) {
    this.#query = query;
    this.#parser = parser;
    this.#literals = encodeLiterals(literals, parser.codec);
  }

  get hasConditions(): boolean {
    const native = addon();
    return native !== null && this.#loadConditions(native).length > 0;
  }

  /** Whether `run` would test every line, since what its programs read is not the bytes that hold the literals. */
  testsAllLines(window: LineWindow): boolean {
    return window.coloured || this.#parser.hasStructure;
  }

  /** Of the window's own lines, keeps those that may belong to a matching entry. False if it was not applied. */
  run(window: LineWindow): boolean {
    const native = addon();
    const count = window.ownLines;
    if (!native || count < thresholds.minProgramLines) return false;
    if (this.#loadConditions(native).length === 0 || !this.#blockBackOff.isDue) return false;
    const layers = layerReaderOf(this.#parser, native);
    const lines = layers ? window.innerLines(native, layers) : window.plainLines(native);
    native.prefilter(
      lines.bytes,
      lines.breaks,
      count,
      ...this.#addonArguments(count, this.testsAllLines(window) ? NO_LITERALS : this.#literals),
      (request, conditionIndex, number) => this.#onCacheMiss(lines, request, conditionIndex, number),
      totals,
    );
    this.count = totals[1]!;
    this.#current = 0;
    this.#blockBackOff.record(totals[2]! <= MAX_UNDECIDED_SHARE * totals[0]!);
    return true;
  }

  /** The first line kept from `line` on, or -1. Lines must be requested in ascending order. */
  keptFrom(line: number): number {
    while (this.#current < this.count && kept[this.#current]! < line) this.#current++;
    return this.#current < this.count ? kept[this.#current]! : -1;
  }

  /** Whether the entry that starts on this line surely matches the query. Call it right after `keptFrom`. */
  proves(line: number): boolean {
    const current = this.#current;
    return this.#coversQuery && current < this.count && kept[current] === line && undecided[current] === 0;
  }

  /** Counts the matches in each block from `from` on, as long as no line is left undecided. Returns how many blocks. */
  countBlockRun(spec: SourceSpec, from: number, counts: Float64Array, at: number): number {
    const native = addon();
    const blocks = blockRunLength(spec, from);
    if (!native || blocks === 0 || this.#parser.hasStructure) return 0;
    if (this.#loadConditions(native).length === 0 || !this.#coversQuery || !this.#runBackOff.isDue) return 0;
    const deadline = Date.now() + MAX_RUN_MILLISECONDS;
    let lastBase = NaN;
    const callback: AddonCallback = (request, conditionIndex, number, base) => {
      if (base !== lastBase && Date.now() > deadline) return STOP;
      lastBase = base;
      const offsetOf = (line: number): number => base + plainBlock.breaks[line]! + 1;
      return this.#onCacheMiss({ ...plainBlock, offsetOf }, request, conditionIndex, number);
    };
    const { blockBytes } = spec.geometry;
    const done = currentLongRead()!.countInBlocks!(
      from,
      blocks * blockBytes,
      blockBytes,
      plainBlock.bytes,
      plainBlock.breaks,
      ...this.#addonArguments(MAX_PLAIN_LINES, this.#literals),
      callback,
      counts.subarray(at),
    );
    this.#runBackOff.record(done > 0);
    return done;
  }

  #loadConditions(native: Addon): LoadedCondition[] {
    if (this.#conditions) return this.#conditions;
    const { conditions, isWhole } = fieldConditions(this.#query);
    this.#conditions = conditions.slice(0, MAX_CONDITIONS).flatMap((condition) => {
      const { field, parser } = this.#fieldProgram(condition.name, native) ?? {};
      return field && parser ? { ...condition, field, program: new LoadedProgram(native, field.program, parser) } : [];
    });
    this.#coversQuery = isWhole && this.#conditions.length === conditions.length;
    return this.#conditions;
  }

  #fieldProgram(name: string, native: Addon): { field: FieldProgram | null; parser: Parser } | null {
    const parser = this.#parser;
    if (!parser.hasStructure) return { field: parser.fieldProgram(name), parser };
    return parser.extraction?.names.has(name) ? null : (layerReaderOf(parser, native)?.fieldProgram(name) ?? null);
  }

  #addonArguments(lines: number, literals: LiteralSet): PrefilterArguments {
    ensureCapacity(lines);
    return [...literals, kept, spans, undecided, results, this.#conditions!.map(({ program }) => program.handle)];
  }

  #onCacheMiss(lines: ProgramLines, request: number, conditionIndex: number, number: number): void {
    const condition = this.#conditions![conditionIndex]!;
    if (request === PARSE_LINE) condition.program.parseAndCache(lines, number);
    else testUncachedValues(condition, lines.bytes, number);
  }
}
