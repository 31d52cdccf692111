import { LEVEL_CODES } from '../../../../../shared/entry/level.ts';
import { readShape } from '../../../../../shared/patterns/message-shapes.ts';
import { PatternSet } from '../../../../../shared/patterns/pattern-set.ts';
import { ShapeCache } from '../../../../../shared/patterns/shape-cache.ts';
import type { WalkedEntry } from '../../../core/blocks/entry-walk.ts';
import { parserFor } from '../../../core/blocks/parser-cache.ts';
import { forEachBlock, type CancelFlag } from '../../../core/pool/for-each-block.ts';
import type { Task, Work } from '../../../core/pool/task.ts';
import type { Filter } from '../../../core/scan/filter.ts';
import { scannerFor } from '../../../core/scan/scanner.ts';
import { LruCache } from '../../../io/system/lru-cache.ts';
import { MessageFinder } from '../../patterns/message-finder.ts';
import { samplingKey } from '../../patterns/sampling-key.ts';
import { keyOf, type CountedShape } from './occurrences.ts';

export interface RunShapesWork extends Work<RunShapesResult> {
  kind: 'runShapes';
  filter: Filter;
  part: number;
  /** Patterns that stand in for the shapes that they cover, each followed by a line break. */
  known: string;
  /** By `keyOf`, where the sample is full: the sampling key below which an entry can still join it. */
  thresholds: ReadonlyMap<string, number>;
}

export interface RunShapesResult {
  entries: number;
  part: number;
  /** By `keyOf`. */
  found: Map<string, CountedShape>;
  /** Grows with the result's memory, so that tasks get shorter where messages are diverse. */
  length: number;
}

/** A shape takes about as much memory as this many sampled entries. */
const SHAPE_LENGTH = 8;

const knownSets = new LruCache<string, { patterns: string[]; set: PatternSet }>(1);

function compileKnown(known: string): { patterns: string[]; set: PatternSet } {
  const patterns = known.split('\n').slice(0, -1);
  return { patterns, set: new PatternSet(patterns) };
}

const [COUNT, FIRST, LAST, THRESHOLD] = [0, 1, 2, 3];

/** Keeps its figures in an array of doubles, and its sample flat, so that counting an entry allocates nothing. */
class Counter {
  readonly #figures: number[];
  readonly #example: [number, number];
  readonly #sample: number[] = [];

  constructor({ offset, endOffset }: WalkedEntry, threshold: number) {
    this.#figures = [0, Infinity, -Infinity, threshold];
    this.#example = [offset, endOffset];
  }

  add(entry: WalkedEntry, part: number): void {
    const figures = this.#figures;
    figures[COUNT]!++;
    if (entry.time < figures[FIRST]!) figures[FIRST] = entry.time;
    if (entry.time > figures[LAST]!) figures[LAST] = entry.time;
    if (samplingKey(part, entry.offset) <= figures[THRESHOLD]!) this.#sample.push(entry.offset, entry.endOffset);
  }

  finish(): CountedShape {
    const figures = this.#figures;
    const [count, first, last] = [figures[COUNT]!, figures[FIRST]!, figures[LAST]!];
    return { count, first, last, example: this.#example, sample: Float64Array.from(this.#sample) };
  }
}

/** Counts the passing entries by shape and level, and samples the positions of each. */
export function run(task: Task<RunShapesWork>, cancelled: CancelFlag | null): RunShapesResult {
  const { spec, part } = task;
  const parser = parserFor(spec);
  const scanner = scannerFor(spec, task.filter);
  const messages = new MessageFinder(parser);
  const { patterns, set } = knownSets.get(task.known, () => compileKnown(task.known));
  const counters = new Map<string, Counter>();
  let entries = 0;

  const shapeStates = new ShapeCache((shape) => {
    const covering = set.matching(shape).map((number) => patterns[number]!);
    const texts = covering.length > 0 ? covering : [shape];
    return texts.map((text) => ({ text, byLevel: Array<Counter | null>(LEVEL_CODES).fill(null) }));
  });

  function counterFor(text: string, entry: WalkedEntry): Counter {
    const key = keyOf(text, entry.level);
    if (!counters.has(key)) counters.set(key, new Counter(entry, task.thresholds.get(key) ?? 1));
    return counters.get(key)!;
  }

  function visit(entry: WalkedEntry): void {
    const states = shapeStates.get(readShape(parser, entry, messages.find(entry)));
    entries++;
    for (let i = 0; i < states.length; i++) {
      const state = states[i]!;
      (state.byLevel[entry.level] ??= counterFor(state.text, entry)).add(entry, part);
    }
  }

  forEachBlock(task, cancelled, scanner.needsTimeout, (_index, from, until) => scanner.scan(spec, from, until, visit));
  const found = new Map([...counters].map(([key, counter]) => [key, counter.finish()]));
  const length = [...found.values()].reduce((sum, { sample }) => sum + SHAPE_LENGTH + sample.length / 2, 0);
  return { entries, part, found, length };
}
