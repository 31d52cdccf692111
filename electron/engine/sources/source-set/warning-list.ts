import { describeNames } from '../../../../shared/text/describe-count.ts';
import type { Warning } from '../../../../shared/warning.ts';
import { Emitter } from '../../io/async/emitter.ts';

const MAX_WARNINGS = 200;

/** The warnings that arise while sources are found and followed, without repeats. */
export class WarningList {
  readonly changes = new Emitter();

  readonly #byMessage = new Map<string, Warning>();
  readonly #binaryNames = new Set<string>();

  get all(): Warning[] {
    return [...this.#byMessage.values(), ...this.notes];
  }

  /** Those that are only informational: most folders hold something that is not a log. */
  get notes(): Warning[] {
    const names = [...this.#binaryNames];
    if (names.length === 0) return [];
    return [
      {
        code: 'binary-skipped',
        message: `Skipped as binary: ${describeNames(names)}.`,
        data: { names, archive: null },
      },
    ];
  }

  add(warning: Warning): void {
    if (this.#byMessage.has(warning.message)) return;
    if (this.#byMessage.size === MAX_WARNINGS) this.#byMessage.delete(this.#byMessage.keys().next().value!);
    this.#byMessage.set(warning.message, warning);
    this.changes.emit();
  }

  addBinary(name: string): void {
    if (this.#binaryNames.has(name)) return;
    this.#binaryNames.add(name);
    this.changes.emit();
  }
}
