import { clusterShapes } from '../../../../shared/patterns/cluster-shapes.ts';
import { MAX_SHAPES, NO_THRESHOLD, ShapeSample } from './shape-sample.ts';
import type { ShapesWork } from './shapes-task.ts';
import { passOver, type PatternScope } from './pattern-scope.ts';
import { COUNT, addTally, emptyTally, tallyFor, type Tally } from './tally.ts';

export interface PatternCounts {
  total: Tally;
  patterns: Map<string, Tally>;
  /** For each pattern that merges several shapes, those shapes. Empty if there were too many to count. */
  variants: Map<string, Map<string, Tally>>;
  /** The number of entries that belong to no pattern. */
  unfolded: number;
}

/** `soFar` is expensive, and returns null while no exact counts are available. */
export type PatternCountsListener = (done: number, soFar: () => PatternCounts | null) => void;

/** The counts of one pass. */
class Count {
  readonly total = emptyTally();
  readonly known = new Map<string, Tally>();
  readonly sample: ShapeSample;
  unknown = 0;

  readonly #capacity: number;

  constructor(capacity: number, threshold = NO_THRESHOLD) {
    this.#capacity = capacity;
    this.sample = new ShapeSample(capacity, threshold);
  }

  /** With `mustBeComplete`, sampling stops as soon as there are too many shapes. */
  async take(
    scope: PatternScope,
    patterns: string[],
    mustBeComplete: boolean,
    onDone: (done: number) => void,
  ): Promise<this> {
    const { filter, span, focus } = scope;
    const { sample } = this;
    const known = patterns.map((pattern) => `${pattern}\n`).join('');
    const workFor = (part: number): ShapesWork => ({
      kind: 'shapes',
      filter,
      part,
      span,
      focus,
      known,
      capacity: this.#capacity,
      // Read as each task is handed out.
      get threshold() {
        return mustBeComplete && !sample.isComplete ? 0 : sample.threshold;
      },
    });
    for await (const result of passOver(scope, workFor, onDone)) {
      addTally(this.total, result.total);
      for (const [pattern, tally] of result.known) addTally(tallyFor(this.known, pattern), tally);
      this.unknown += result.unknown;
      sample.add(result.sample);
    }
    return this;
  }
}

function fold({ total, sample }: Count): PatternCounts {
  const shapes = [...sample.tallies.keys()].sort();
  const patterns = new Map<string, Tally>();
  const variants = new Map<string, Map<string, Tally>>();
  const counts = shapes.map((shape) => sample.tallies.get(shape)![COUNT]!);
  for (const [number, pattern] of clusterShapes(shapes, counts).entries()) {
    const shape = shapes[number]!;
    const tally = sample.tallies.get(shape)!;
    addTally(tallyFor(patterns, pattern), tally);
    if (pattern !== shape) variants.set(pattern, (variants.get(pattern) ?? new Map()).set(shape, tally));
  }
  return { total, patterns, variants, unfolded: 0 };
}

/** A sample has no counts, but the lowest of a shape's n sampling keys is about 1/n. */
function patternsOfSample({ sampleKeys }: ShapeSample): string[] {
  const shapes = [...sampleKeys.keys()].sort();
  const counts = shapes.map((shape) => Math.round(1 / sampleKeys.get(shape)!));
  return [...new Set(clusterShapes(shapes, counts))];
}

/** Shapes that the sample missed become their own patterns. Clustering them could cover entries counted elsewhere. */
const recounted = ({ total, known, sample, unknown }: Count): PatternCounts => ({
  total,
  patterns: sample.isComplete ? new Map([...known, ...sample.tallies]) : known,
  variants: new Map(),
  unfolded: sample.isComplete ? 0 : unknown,
});

/** The share of the progress that the first pass gets once it is clear that a second will follow. */
const SAMPLING_SHARE = 0.2;

/**
 * Finds the patterns and counts their entries exactly. One pass is enough unless there are too many shapes: then the
 * patterns are built from a sample of the shapes, and a second pass counts them.
 */
export async function countPatterns(
  scope: PatternScope,
  listen: PatternCountsListener,
  capacity = MAX_SHAPES,
): Promise<PatternCounts> {
  const first = new Count(capacity);
  await first.take(scope, [], false, (done) => {
    if (first.sample.isComplete) listen(done, () => fold(first));
    else listen(done * SAMPLING_SHARE, () => null);
  });
  if (first.sample.isComplete) return fold(first);

  const patterns = patternsOfSample(first.sample);
  const second = new Count(capacity);
  await second.take(scope, patterns, true, (done) =>
    listen(SAMPLING_SHARE + done * (1 - SAMPLING_SHARE), () => recounted(second)),
  );
  return recounted(second);
}

/** The patterns of several scopes together, from a sample of their shapes. */
export async function samplePatterns(
  scopes: readonly PatternScope[],
  onDone: (done: number) => void,
  capacity = MAX_SHAPES,
): Promise<string[]> {
  const count = new Count(capacity);
  for (const [number, scope] of scopes.entries())
    await count.take(scope, [], false, (done) => onDone((number + done) / scopes.length));
  return patternsOfSample(count.sample);
}

/** Counts all entries, and those of the given patterns. */
export const countKnown = (
  scope: PatternScope,
  patterns: string[],
  onDone: (done: number) => void,
): Promise<{ total: Tally; known: Map<string, Tally> }> => new Count(1, 0).take(scope, patterns, true, onDone);
