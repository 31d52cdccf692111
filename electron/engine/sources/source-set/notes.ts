import { describeNames } from '../../../../shared/text/describe-count.ts';
import { Emitter } from '../../io/async/emitter.ts';

const MAX_NOTES = 200;

/** What the user should know of the gathering of sources, each thing once. */
export class Notes {
  readonly changes = new Emitter();

  hasPipeEnded = false;

  readonly #texts = new Set<string>();
  readonly #binaryNames = new Set<string>();

  get all(): string[] {
    return [...this.#texts, ...this.routine];
  }

  /** Those that tell of no trouble: most folders hold something that is not a log. */
  get routine(): string[] {
    return this.#binaryNames.size > 0 ? [`Skipped as binary: ${describeNames([...this.#binaryNames])}.`] : [];
  }

  add(text: string): void {
    if (this.#texts.has(text)) return;
    if (this.#texts.size === MAX_NOTES) this.#texts.delete(this.#texts.values().next().value!);
    this.#texts.add(text);
    this.changes.emit();
  }

  endPipe(): void {
    if (this.hasPipeEnded) return;
    this.hasPipeEnded = true;
    this.changes.emit();
  }

  addBinary(name: string): void {
    if (this.#binaryNames.has(name)) return;
    this.#binaryNames.add(name);
    this.changes.emit();
  }
}
