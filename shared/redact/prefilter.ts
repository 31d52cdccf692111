// Says in one pass which of many literals a text holds (Aho-Corasick), where a regular expression would take a pass for
// each detector.

const ASCII = 128;

/** Every text made of one choice from each part. */
export const combinations = (...parts: (string | string[])[]): string[] =>
  parts.reduce<string[]>((heads, part) => heads.flatMap((head) => [part].flat().map((tail) => head + tail)), ['']);

export class Prefilter {
  /** The column of each ASCII character. Column 0 is for those that no literal has. */
  readonly #columns = new Uint8Array(ASCII);
  readonly #width: number;
  /** A row for each state, which holds the state after each column. */
  readonly #next: Uint16Array;
  /** For each state, the bits of the literals that end there. */
  readonly #bits: Int32Array;

  /** Group n has bit n modulo 32. Characters for which `fold` gives the same count as equal. */
  constructor(groups: readonly (readonly string[])[], fold: (character: string) => string) {
    const characters = groups.flat().join('');
    const alphabet = [...new Set(Array.from(new Set(characters), fold))];
    for (let code = 0; code < ASCII; code++)
      this.#columns[code] = alphabet.indexOf(fold(String.fromCharCode(code))) + 1;
    this.#width = alphabet.length + 1;
    this.#next = new Uint16Array((characters.length + 1) * this.#width);
    this.#bits = new Int32Array(characters.length + 1);
    this.#buildTrie(groups);
    this.#addFallbacks();
  }

  /** The bits of the groups that have a literal in the text. */
  scan(text: string): number {
    const columns = this.#columns;
    const width = this.#width;
    const next = this.#next;
    const bits = this.#bits;
    let found = 0;
    for (let at = 0, state = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      state = code < ASCII ? next[state * width + columns[code]!]! : 0;
      found |= bits[state]!;
    }
    return found;
  }

  #buildTrie(groups: readonly (readonly string[])[]): void {
    let states = 1;
    for (const [number, literals] of groups.entries()) {
      for (const literal of literals) {
        let state = 0;
        for (let at = 0; at < literal.length; at++)
          state = this.#next[state * this.#width + this.#columns[literal.charCodeAt(at)]!] ||= states++;
        this.#bits[state]! |= 1 << number;
      }
    }
  }

  /** Breadth first, so that the state of the longest suffix is complete by the time it is copied. */
  #addFallbacks(): void {
    const queue = [{ state: 0, suffix: 0 }];
    for (const { state, suffix } of queue) {
      this.#bits[state]! |= this.#bits[suffix]!;
      for (let column = 0; column < this.#width; column++) {
        const child = this.#next[state * this.#width + column]!;
        const fallback = state === 0 ? 0 : this.#next[suffix * this.#width + column]!;
        if (child === 0) this.#next[state * this.#width + column] = fallback;
        else queue.push({ state: child, suffix: fallback });
      }
    }
  }
}
