// Counts the patterns of a log and its baselines. They are clustered together, so that a pattern means the same in all.
import { codeOfLevel } from '../../../../../shared/entry/level.ts';
import { clusterShapes } from '../../../../../shared/patterns/cluster-shapes.ts';
import { bytesOfParts } from '../../../query/select/select-entries.ts';
import { samplePatterns } from '../../patterns/count-patterns.ts';
import { passOver, type PatternScope } from '../../patterns/pattern-scope.ts';
import { MAX_SHAPES } from '../../patterns/shape-sample.ts';
import {
  addCounted,
  addOccurrences,
  levelOfKey,
  noOccurrences,
  shapeOfKey,
  trimSample,
  type CountedShape,
  type Occurrences,
} from './occurrences.ts';
import type { RunShapesWork } from './run-shapes-task.ts';

/** A pattern or a shape. Each list by run has the log first, and then the baselines. */
export interface Template {
  text: string;
  runs: Occurrences[];
  /** By level code, where it has entries of that level: the same by run. */
  levels: Map<number, Occurrences[]>;
}

export interface RunPattern extends Template {
  /** The shapes that it merges. Empty if it is a shape itself, or there were too many shapes to count. */
  variants: Template[];
}

export interface RunCounts {
  patterns: RunPattern[];
  /** The totals of each run. */
  runs: { entries: number; length: number }[];
  /** Entries under no pattern, in all runs together. The counts of the listed patterns are exact nonetheless. */
  unfolded: number;
}

export const MAX_SAMPLE = 1000;
const MIN_SAMPLE = 4;
/** Samples shrink as shapes are added, to keep their sum over all runs near this. */
const MAX_SAMPLED_ENTRIES = 150_000;
/** The share of the progress that sampling the patterns gets. */
const SAMPLING_SHARE = 0.2;
const WARN = codeOfLevel('warn');

/**
 * The occurrences of each shape and level. A key is admitted when it is first seen or never, which keeps its counts
 * exact. Warnings and errors have a capacity of their own, so that other messages cannot crowd them out.
 */
class ShapeTable {
  readonly rows = new Map<string, Occurrences[]>();
  readonly totals: { entries: number; first: number; last: number }[];
  unfolded = 0;

  readonly #room: { severe: number; ordinary: number };

  constructor(runCount: number, capacity: number) {
    this.totals = Array.from({ length: runCount }, () => ({ entries: 0, first: Infinity, last: -Infinity }));
    this.#room = { severe: capacity, ordinary: capacity };
  }

  get sampleSize(): number {
    const share = Math.floor(MAX_SAMPLED_ENTRIES / (this.rows.size * this.totals.length));
    return Math.max(MIN_SAMPLE, Math.min(MAX_SAMPLE, share));
  }

  /** Returns the sum so far, or null if the table has no room for the key. */
  add(run: number, key: string, found: CountedShape, part: number): Occurrences | null {
    const total = this.totals[run]!;
    total.first = Math.min(total.first, found.first);
    total.last = Math.max(total.last, found.last);
    if (!this.rows.has(key)) {
      if (this.#room[levelOfKey(key) >= WARN ? 'severe' : 'ordinary']-- <= 0) {
        this.unfolded += found.count;
        return null;
      }
      this.rows.set(key, byRun(this.totals.length));
    }
    return addCounted(this.rows.get(key)![run]!, found, part, this.sampleSize);
  }
}

const byRun = (count: number): Occurrences[] => Array.from({ length: count }, () => noOccurrences());

/** Without `known` patterns, it gives up as soon as the table is full. */
async function countShapes(
  scopes: readonly PatternScope[],
  known: string[] | null,
  capacity: number,
  onDone: (done: number) => void,
): Promise<ShapeTable> {
  const table = new ShapeTable(scopes.length, capacity);
  const knownText = (known ?? []).map((pattern) => `${pattern}\n`).join('');
  const sizes = scopes.map(({ parts }) => bytesOfParts(parts));
  const totalBytes = sizes.reduce((sum, size) => sum + size, 0);
  let doneBytes = 0;
  for (const [run, scope] of scopes.entries()) {
    const thresholds = new Map<string, number>();
    const { filter } = scope;
    const workFor = (part: number): RunShapesWork => ({
      kind: 'runShapes',
      filter,
      part,
      known: knownText,
      thresholds,
    });
    const report = (done: number): void => onDone((doneBytes + done * sizes[run]!) / (totalBytes || 1));
    for await (const { entries, part, found } of passOver(scope, workFor, report)) {
      table.totals[run]!.entries += entries;
      for (const [key, counted] of found) {
        const threshold = table.add(run, key, counted, part)?.threshold ?? 1;
        if (threshold < 1) thresholds.set(key, threshold);
      }
      if (table.unfolded > 0 && known === null) return table;
    }
    doneBytes += sizes[run]!;
  }
  return table;
}

function addRow(sums: Occurrences[], row: Occurrences[]): void {
  for (const [run, occurrences] of row.entries()) addOccurrences(sums[run]!, occurrences);
}

function addLevel({ levels }: Template, level: number, row: Occurrences[]): void {
  const sums = levels.get(level) ?? levels.set(level, byRun(row.length)).get(level)!;
  for (const [run, occurrences] of row.entries()) addOccurrences(sums[run]!, { ...occurrences, sample: [] });
}

function fold(table: ShapeTable, clusters: boolean): RunCounts {
  const emptyTemplate = (text: string): Template => ({ text, runs: byRun(table.totals.length), levels: new Map() });
  const shapes = new Map<string, Template>();
  for (const [key, row] of table.rows) {
    for (const occurrences of row) trimSample(occurrences, table.sampleSize);
    const text = shapeOfKey(key);
    const shape = shapes.get(text) ?? shapes.set(text, emptyTemplate(text)).get(text)!;
    addRow(shape.runs, row);
    addLevel(shape, levelOfKey(key), row);
  }
  const texts = [...shapes.keys()].sort();
  const counts = texts.map((text) => shapes.get(text)!.runs.reduce((sum, { count }) => sum + count, 0));
  const patterns = new Map<string, RunPattern>();
  for (const [number, text] of (clusters ? clusterShapes(texts, counts) : texts).entries()) {
    const shape = shapes.get(texts[number]!)!;
    if (text === shape.text) {
      patterns.set(text, { ...shape, variants: [] });
      continue;
    }
    const pattern = patterns.get(text) ?? patterns.set(text, { ...emptyTemplate(text), variants: [] }).get(text)!;
    pattern.variants.push(shape);
    addRow(pattern.runs, shape.runs);
    for (const [level, row] of shape.levels) addLevel(pattern, level, row);
  }
  const runs = table.totals.map(({ entries, first, last }) => ({ entries, length: Math.max(0, last - first) }));
  return { patterns: [...patterns.values()], runs, unfolded: table.unfolded };
}

/** One pass over each run, unless there are too many shapes: then patterns come from a sample, and are counted anew. */
export async function countRuns(
  scopes: readonly PatternScope[],
  onDone: (done: number) => void,
  capacity = MAX_SHAPES,
): Promise<RunCounts> {
  let reached = 0;
  const shapes = await countShapes(scopes, null, capacity, (done) => onDone((reached = done)));
  if (shapes.unfolded === 0) return fold(shapes, true);
  shapes.rows.clear();

  const onRest = (done: number): void => onDone(reached + done * (1 - reached));
  const known = await samplePatterns(scopes, (done) => onRest(done * SAMPLING_SHARE), capacity);
  const onCounted = (done: number): void => onRest(SAMPLING_SHARE + done * (1 - SAMPLING_SHARE));
  return fold(await countShapes(scopes, known, capacity + known.length, onCounted), false);
}
