import { addTally, tallyFor, type Tally } from './tally.ts';

export const MAX_SHAPES = 10_000;

/** Every lot lies below it. */
export const NO_BAR = 1;

export interface SampledShapes {
  /** For each shape, the lowest lot that one of its entries drew. */
  readonly lots: ReadonlyMap<string, number>;
  /** Of all shapes while there is no bar; then empty. */
  readonly tallies: ReadonlyMap<string, Tally>;
  /** An entry whose lot is higher can no longer get its shape into the sample. */
  readonly bar: number;
}

/**
 * All shapes with their tallies, or, once there are too many, only the shapes whose entries drew the lowest lots. That
 * favours frequent shapes, and gives the same sample however the log was cut into tasks.
 */
export class ShapeSample implements SampledShapes {
  readonly lots = new Map<string, number>();
  readonly tallies = new Map<string, Tally>();
  bar: number;

  readonly #capacity: number;

  constructor(capacity: number, bar = NO_BAR) {
    this.#capacity = capacity;
    this.bar = bar;
  }

  get isComplete(): boolean {
    return this.bar === NO_BAR;
  }

  enter(shape: string, lot: number): void {
    if (lot > this.bar || lot >= (this.lots.get(shape) ?? Infinity)) return;
    this.lots.set(shape, lot);
    // Trimming takes a sort, so after the first time it waits until there is much to trim.
    if (this.lots.size > (this.isComplete ? 1 : 2) * this.#capacity) this.trim();
  }

  add({ lots, tallies, bar }: SampledShapes): void {
    for (const [shape, lot] of lots) this.enter(shape, lot);
    if (bar < this.bar) this.#lowerBar(bar);
    this.trim();
    if (this.isComplete) for (const [shape, tally] of tallies) addTally(tallyFor(this.tallies, shape), tally);
  }

  trim(): void {
    if (this.lots.size > this.#capacity)
      this.#lowerBar(Float64Array.from(this.lots.values()).sort()[this.#capacity - 1]!);
  }

  #lowerBar(bar: number): void {
    this.bar = bar;
    this.tallies.clear();
    for (const [shape, lot] of this.lots) if (lot > bar) this.lots.delete(shape);
  }
}
