import { addTally, tallyFor, type Tally } from './tally.ts';

export const MAX_SHAPES = 10_000;

/** Every sampling key is below this. */
export const NO_BAR = 1;

export interface SampledShapes {
  /** For each shape, the lowest sampling key among its entries. */
  readonly lots: ReadonlyMap<string, number>;
  /** The tallies of all shapes while there is no threshold; empty afterwards. */
  readonly tallies: ReadonlyMap<string, Tally>;
  /** An entry with a higher sampling key can no longer add its shape to the sample. */
  readonly bar: number;
}

/**
 * All shapes with their tallies or, once there are too many, a bottom-k sample: the shapes whose entries have the
 * lowest sampling keys. That favours frequent shapes, and gives the same sample however the log was split into tasks.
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
