// Names for the fields of a header, from what their values look like.
import { distinctCount, shareOf } from '../sample/tally.ts';

const RESERVED = ['time', 'level', 'message', 'source', 'pattern'];
const NAMES_BY_VALUE: [name: string, expression: RegExp][] = [
  ['client', /^\d{1,3}(?:\.\d{1,3}){3}(?::\d+)?$/],
  ['caller', /^[\w./\\-]+\.[a-z]{1,5}[:(]\d+\)?$/i],
  ['app', /^[\w.-]+\.exe\b/i],
  ['logger', /^[A-Za-z][\w$]*(?:(?:\.|::)[A-Za-z_][\w$]*)+$/],
];

/** Gives out each name once, since a pattern may not repeat one. */
export class FieldNames {
  readonly #used = new Set(RESERVED);
  #unnamed = 0;

  /** The first of `wanted` that is free, else `field1`, `field2` and so on. */
  take(...wanted: string[]): string {
    const name = wanted.find((choice) => !this.#used.has(choice)) ?? `field${++this.#unnamed}`;
    if (this.#used.has(name)) return this.take();
    this.#used.add(name);
    return name;
  }

  /** Names a field from its values. `otherwise` gives fallback names, from what that header position usually holds. */
  takeFor(values: readonly string[], ...otherwise: string[]): string {
    const filled = values.map((value) => value.trim()).filter((value) => value !== '' && value !== '-');
    if (filled.length > 0 && filled.every((value) => /^\d+$/.test(value))) {
      const repeats = filled.length < 5 || distinctCount(filled) < 0.8 * filled.length;
      const isProcess =
        repeats && filled.every((value) => value.length < 8) && filled.some((value) => value.length > 3);
      return isProcess ? this.take('pid', 'tid') : this.take();
    }
    const name = NAMES_BY_VALUE.find(([, expression]) => shareOf(filled, (value) => expression.test(value)) > 0.7)?.[0];
    return name ? this.take(name) : this.take(...otherwise);
  }
}
