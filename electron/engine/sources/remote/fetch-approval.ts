import { describeBytes } from '../../../../shared/text/describe-bytes.ts';
import type { Warning } from '../../../../shared/warning.ts';
import { Emitter } from '../../io/async/emitter.ts';
import { MAX_UNASKED_BYTES } from '../../io/bytes/byte-source.ts';

export interface FetchRequest {
  /** The file's address. */
  source: string;
  bytes: number;
  /** Whether it is for all of the file, so that nothing more need be asked once it is approved. */
  isWhole: boolean;
}

/** Decides whether work may fetch much of a log's remote files. A command says so and goes on; the window asks. */
export class FetchApproval {
  readonly changes = new Emitter();

  readonly #onWarning: ((warning: Warning) => void) | null;
  readonly #waiting = new Set<FetchRequest>();
  readonly #approvedSources = new Set<string>();
  #unaskedCopyBytes = MAX_UNASKED_BYTES;

  /** Without `onWarning`, it asks. */
  constructor(onWarning: ((warning: Warning) => void) | null) {
    this.#onWarning = onWarning;
  }

  /** How much the waiting work would fetch at most. */
  get requestedBytes(): number {
    const bySource = new Map<string, number>();
    for (const { source, bytes } of this.#waiting) bySource.set(source, Math.max(bytes, bySource.get(source) ?? 0));
    return [...bySource.values()].reduce((sum, bytes) => sum + bytes, 0);
  }

  isNeededFor(source: string): boolean {
    return this.#onWarning === null && !this.#approvedSources.has(source);
  }

  /** Files that must be copied whole share one allowance, since a folder may hold hundreds. */
  mayCopyUnasked(bytes: number): boolean {
    if (bytes > this.#unaskedCopyBytes) return false;
    this.#unaskedCopyBytes -= bytes;
    return true;
  }

  async request(request: FetchRequest, signal: AbortSignal): Promise<void> {
    const { source, bytes } = request;
    const message = `Fetching up to ${describeBytes(bytes)} of ${source}.`;
    if (bytes > MAX_UNASKED_BYTES) this.#onWarning?.({ code: 'remote-fetch', message, data: { source, bytes } });
    if (!this.isNeededFor(source)) return;
    this.#waiting.add(request);
    this.changes.emit();
    try {
      await this.changes.until(() => !this.#waiting.has(request), signal);
    } finally {
      if (this.#waiting.delete(request)) this.changes.emit();
    }
  }

  /** For a file that had to be fetched before anything was known of it. */
  noteFetchedWhole(source: string, bytes: number): void {
    const message = `Fetched ${source} whole (${describeBytes(bytes)}), because its server sends no usable ranges.`;
    this.#onWarning?.({ code: 'remote-fetch', message, data: { source, bytes } });
  }

  /** Lets the waiting work go on, and all later work on these sources. */
  give(sources: readonly string[]): void {
    for (const source of sources) this.#approvedSources.add(source);
    for (const { source, isWhole } of this.#waiting) if (isWhole) this.#approvedSources.add(source);
    this.#waiting.clear();
    this.changes.emit();
  }
}
