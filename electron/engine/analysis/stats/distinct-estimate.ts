const REGISTER_BITS = 14;
const REGISTERS = 1 << REGISTER_BITS;

/** HyperLogLog: estimates the number of distinct hashes to about one percent, in 16 kB. */
export class DistinctEstimate {
  readonly #ranks = new Uint8Array(REGISTERS);

  add(hash: number): void {
    const register = hash & (REGISTERS - 1);
    const rank = Math.clz32(hash | (REGISTERS - 1)) + 1;
    if (rank > this.#ranks[register]!) this.#ranks[register] = rank;
  }

  get value(): number {
    let sum = 0;
    let unused = 0;
    for (const rank of this.#ranks) {
      sum += 1 / (1 << rank);
      if (rank === 0) unused++;
    }
    const estimate = (0.7213 * REGISTERS * REGISTERS) / sum;
    return Math.round(estimate < 2.5 * REGISTERS && unused > 0 ? REGISTERS * Math.log(REGISTERS / unused) : estimate);
  }
}
