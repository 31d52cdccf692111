import { describeBytes } from '../../../../shared/text/describe-bytes.ts';
import type { Warning } from '../../../../shared/warning.ts';
import { Emitter } from '../../io/async/emitter.ts';

/** Decides whether work may fetch much of a log's remote files. A command says so and goes on; the window asks. */
export class FetchApproval {
  readonly changes = new Emitter();
  /** Whether work waits until `give` is called. */
  isNeeded: boolean;

  readonly #onWarning: ((warning: Warning) => void) | null;
  readonly #requests = new Set<{ source: string; bytes: number }>();

  /** Without `onWarning`, it asks. */
  constructor(onWarning: ((warning: Warning) => void) | null) {
    this.#onWarning = onWarning;
    this.isNeeded = onWarning === null;
  }

  /** How much the waiting work would fetch at most. */
  get requestedBytes(): number {
    const bySource = new Map<string, number>();
    for (const { source, bytes } of this.#requests) bySource.set(source, Math.max(bytes, bySource.get(source) ?? 0));
    return [...bySource.values()].reduce((sum, bytes) => sum + bytes, 0);
  }

  async request(source: string, bytes: number, signal: AbortSignal): Promise<void> {
    const message = `Fetching up to ${describeBytes(bytes)} of ${source}.`;
    this.#onWarning?.({ code: 'remote-fetch', message, data: { source, bytes } });
    if (!this.isNeeded) return;
    const request = { source, bytes };
    this.#requests.add(request);
    this.changes.emit();
    try {
      await this.changes.until(() => !this.isNeeded, signal);
    } finally {
      this.#requests.delete(request);
      // Not at once, since a listener would hear of this in the middle of another change.
      queueMicrotask(() => this.changes.emit());
    }
  }

  /** For a file that had to be fetched before anything was known of it. */
  noteFetchedWhole(source: string, bytes: number): void {
    const message = `Fetched ${source} whole (${describeBytes(bytes)}), because its server sends no usable ranges.`;
    this.#onWarning?.({ code: 'remote-fetch', message, data: { source, bytes } });
  }

  give(): void {
    this.isNeeded = false;
    this.changes.emit();
  }
}
