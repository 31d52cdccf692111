import type { Parser } from '../../../shared/format/parser.ts';
import type { FieldProgram } from '../../../shared/format/syntax.ts';
import { fieldConditions, type FieldCondition } from '../../../shared/query/field-conditions.ts';
import type { Query } from '../../../shared/query/query.ts';
import type { LineWindow } from '../blocks/line-window.ts';
import { LEAST_LINES_FOR_A_PROGRAM, LoadedProgram, mayStopAgain } from '../blocks/loaded-program.ts';
import { addon, type Addon } from '../bytes/addon.ts';
import { NOT_FOUND, firstHit, type LiteralFinder } from './literal-finder.ts';

interface Mesh extends FieldCondition {
  field: FieldProgram;
  program: LoadedProgram;
  /** Of the lines last put to it. The finest mesh goes first. */
  keptShare: number;
}

/** Where the programs can tell few of a block's lines, so many blocks go without them. */
const RESTS = 15;

/** Settles a query's conditions on fields for many lines at once, from values that the addon finds. */
export class Sieve {
  /** How many lines the last `sift` kept. */
  count = 0;

  readonly #query: Query;
  readonly #parser: Parser;
  #meshes: Mesh[] | undefined;
  /** Whether the meshes are all that the query asks. */
  #isWhole = false;
  #rests = 0;
  /** The lines kept, in order, and for each whether a mesh could not tell. */
  #lines = new Int32Array(0);
  #doubts = new Uint8Array(0);
  #spans = new Int32Array(0);
  #current = 0;

  constructor(query: Query, parser: Parser) {
    this.#query = query;
    this.#parser = parser;
  }

  /**
   * Of the window's own lines that `finders` hit, or of all, keeps those that may belong to a passing entry. False if
   * it does not serve for this window.
   */
  sift(window: LineWindow, finders: readonly LiteralFinder[] | null): boolean {
    const native = addon();
    if (!native || window.coloured || window.ownLines < LEAST_LINES_FOR_A_PROGRAM || this.#rests-- > 0) return false;
    const meshes = (this.#meshes ??= this.#weave(native));
    if (meshes.length === 0) return false;
    this.#choose(window, finders);
    const chosen = this.count;
    let doubts = 0;
    for (let i = 0; i < meshes.length; i++) {
      const mesh = meshes[i]!;
      const count = this.count;
      this.#findValues(native, mesh, window);
      doubts = this.#keepPassing(mesh, window.bytes);
      if (count > 0) mesh.keptShare = this.count / count;
      if (i > 0 && mesh.keptShare < meshes[i - 1]!.keptShare / 2) meshes.splice(i - 1, 2, mesh, meshes[i - 1]!);
    }
    this.#rests = doubts > 0.75 * chosen ? RESTS : 0;
    this.#current = 0;
    return true;
  }

  /** The first line kept from `line` on, or -1. Lines are asked for in rising order. */
  keptFrom(line: number): number {
    while (this.#current < this.count && this.#lines[this.#current]! < line) this.#current++;
    return this.#current < this.count ? this.#lines[this.#current]! : -1;
  }

  /** Whether the entry that starts on this line surely matches the query. Ask right after `keptFrom`. */
  proves(line: number): boolean {
    const current = this.#current;
    return this.#isWhole && current < this.count && this.#lines[current] === line && this.#doubts[current] === 0;
  }

  #weave(native: Addon): Mesh[] {
    const { conditions, isWhole } = fieldConditions(this.#query);
    const meshes = conditions.flatMap((condition) => {
      const field = this.#parser.fieldProgram(condition.name);
      if (field === null) return [];
      return { ...condition, field, program: new LoadedProgram(native, field.program, this.#parser), keptShare: 1 };
    });
    this.#isWhole = isWhole && meshes.length === conditions.length;
    return meshes;
  }

  #choose({ breaks, ownLines }: LineWindow, finders: readonly LiteralFinder[] | null): void {
    if (this.#lines.length < ownLines) {
      this.#lines = new Int32Array(2 * ownLines);
      this.#doubts = new Uint8Array(2 * ownLines);
      this.#spans = new Int32Array(4 * ownLines);
    }
    const lines = this.#lines;
    let count = 0;
    for (let line = 0; line < ownLines; lines[count++] = line++) {
      if (finders === null) continue;
      const hit = firstHit(finders, breaks[line]! + 1);
      if (hit === NOT_FOUND || hit > breaks[ownLines]!) break;
      while (breaks[line + 1]! < hit) line++;
    }
    this.#doubts.fill(0, 0, count);
    this.count = count;
  }

  #findValues(native: Addon, { program }: Mesh, window: LineWindow): void {
    const { bytes, breaks, ownLines } = window;
    const { count } = this;
    let done = 0;
    for (let stops = 0; done < count && mayStopAgain(stops, done); stops++) {
      done = native.findValues(bytes, breaks, ownLines, this.#lines, count, this.#spans, program.handle, done);
      if (done === count) break;
      window.startsEntry(this.#lines[done++]!);
      program.teach(bytes);
    }
    this.#spans.fill(-1, 2 * done, 2 * count);
  }

  /** Returns how many of those kept are in doubt. */
  #keepPassing({ field, passes }: Mesh, bytes: Uint8Array): number {
    const lines = this.#lines;
    const doubts = this.#doubts;
    const spans = this.#spans;
    let kept = 0;
    let doubtCount = 0;
    for (let i = 0; i < this.count; i++) {
      const value = spans[2 * i]! < 0 ? undefined : field.valueAt(bytes, spans[2 * i]!, spans[2 * i + 1]!);
      if (value !== undefined && !passes(value)) continue;
      doubtCount += doubts[kept] = value === undefined ? 1 : doubts[i]!;
      lines[kept++] = lines[i]!;
    }
    this.count = kept;
    return doubtCount;
  }
}
