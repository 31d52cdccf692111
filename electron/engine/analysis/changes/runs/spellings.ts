// One message can have several shapes by chance: a number is padded to a width, or a random id happens to have no digit.
import type { RunPattern, Template } from './count-runs.ts';
import { isInBaseline, isInLog, type Finding } from './finding.ts';

const PADDING = /(?<=[[(=|]) (?=<#>)/g;
const LABELLED_ID = /(?<=(?:\b|_)(?:id|uuid|nonce)(?:[:=] ?| is ))[^ ,;)\]]+/gi;

const unpadded = (text: string): string => text.replace(PADDING, '');
const normalised = (text: string): string => unpadded(text).replace(LABELLED_ID, '<#>');

/** The shapes and patterns that are spellings of one message. */
export class Spellings {
  /** How many templates have each text, once their padding is removed. */
  readonly #unpadded = new Map<string, number>();
  /** For each normalised text, up to two spellings that the side has: enough to tell whether it has another. */
  readonly #ofLog = new Map<string, string[]>();
  readonly #ofBaselines = new Map<string, string[]>();

  constructor(patterns: readonly RunPattern[]) {
    for (const template of patterns.flatMap((pattern) => [pattern, ...pattern.variants])) {
      const { text } = template;
      const key = normalised(text);
      const addTo = (side: Map<string, string[]>): void =>
        void side.set(key, [text, ...(side.get(key) ?? [])].slice(0, 2));
      this.#unpadded.set(unpadded(text), (this.#unpadded.get(unpadded(text)) ?? 0) + 1);
      if (isInLog(template)) addTo(this.#ofLog);
      if (isInBaseline(template)) addTo(this.#ofBaselines);
    }
  }

  /** Whether it is padded in some entries, so that its values are spread over several shapes. */
  isSplit({ text }: Template): boolean {
    return this.#unpadded.get(unpadded(text))! > 1;
  }

  /** Whether the message is new or missing only in this spelling. */
  explains({ kind, text }: Finding): boolean {
    if (kind !== 'new' && kind !== 'stopped') return false;
    const otherSide = kind === 'new' ? this.#ofBaselines : this.#ofLog;
    return otherSide.get(normalised(text))?.some((other) => other !== text) ?? false;
  }
}
