import { addTally, tallyFor, type Tally } from './tally.ts';

export const MAX_SHAPES = 10_000;

/** Every sampling key is below this. */
export const NO_THRESHOLD = 1;

export interface SampledShapes {
  /** For each shape, the lowest sampling key among its entries. */
  readonly sampleKeys: ReadonlyMap<string, number>;
  /** The tallies of all shapes while there is no threshold; empty afterwards. */
  readonly tallies: ReadonlyMap<string, Tally>;
  /** An entry with a higher sampling key can no longer add its shape to the sample. */
  readonly threshold: number;
}

/**
 * All shapes with their tallies or, once there are too many, a bottom-k sample: the shapes whose entries have the
 * lowest sampling keys. That favours frequent shapes, and gives the same sample however the log was split into tasks.
 */
export class ShapeSample implements SampledShapes {
  readonly sampleKeys = new Map<string, number>();
  readonly tallies = new Map<string, Tally>();
  threshold: number;

  readonly #capacity: number;

  constructor(capacity: number, threshold = NO_THRESHOLD) {
    this.#capacity = capacity;
    this.threshold = threshold;
  }

  get isComplete(): boolean {
    return this.threshold === NO_THRESHOLD;
  }

  enter(shape: string, sampleKey: number): void {
    if (sampleKey > this.threshold || sampleKey >= (this.sampleKeys.get(shape) ?? Infinity)) return;
    this.sampleKeys.set(shape, sampleKey);
    // Trimming takes a sort, so after the first time it waits until there is much to trim.
    if (this.sampleKeys.size > (this.isComplete ? 1 : 2) * this.#capacity) this.trim();
  }

  add({ sampleKeys, tallies, threshold }: SampledShapes): void {
    for (const [shape, sampleKey] of sampleKeys) this.enter(shape, sampleKey);
    if (threshold < this.threshold) this.#lowerThreshold(threshold);
    this.trim();
    if (this.isComplete) for (const [shape, tally] of tallies) addTally(tallyFor(this.tallies, shape), tally);
  }

  trim(): void {
    if (this.sampleKeys.size > this.#capacity)
      this.#lowerThreshold(Float64Array.from(this.sampleKeys.values()).sort()[this.#capacity - 1]!);
  }

  #lowerThreshold(threshold: number): void {
    this.threshold = threshold;
    this.tallies.clear();
    for (const [shape, sampleKey] of this.sampleKeys) if (sampleKey > threshold) this.sampleKeys.delete(shape);
  }
}
