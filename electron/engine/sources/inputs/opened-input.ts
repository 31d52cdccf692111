import { contentChanged } from '../../io/bytes/content-check.ts';
import { Emitter } from '../../io/async/emitter.ts';
import type { Source } from '../../core/source/source.ts';
import type { Warning } from '../../../../shared/warning.ts';

const ALMOST_DONE = 0.999;

/** The sources of one opened file. During decompression they grow, and an archive gains more of them. */
export class OpenedInput {
  readonly path: string;
  /** Whoever opened the path closes these, and calls `stop`. */
  readonly sources: Source[] = [];
  /** What was skipped, cut off or damaged. */
  readonly warnings: Warning[] = [];
  readonly changes = new Emitter();
  /** The share of the file that has been decompressed; 1 only when decompression has ended. */
  decompressed = 1;
  /** Why decompression ended early for a reason other than damage, such as a nearly full disk. */
  error: Error | null = null;
  /** Whether the file is compressed or an archive. Such a file is read once, and not followed. */
  isCompressed = false;
  /** Whether text is missing or unreliable for another reason than truncation, so that a command must fail. */
  isDamaged = false;
  /** Set when no more text is needed: the rest is decompressed for its checksum, and not spooled. */
  isOnlyVerifying = false;
  /** Whether the path may give more than one source. */
  isArchive = false;
  /** Chooses among an archive's members, by their paths in it. */
  includesMember: ((name: string) => boolean) | undefined;

  readonly #work = new AbortController();

  constructor(path: string) {
    this.path = path;
  }

  get signal(): AbortSignal {
    return this.#work.signal;
  }

  advance(share: number): void {
    this.decompressed = Math.min(share, ALMOST_DONE);
    this.changes.emit();
  }

  finish(error: Error | null): void {
    this.decompressed = 1;
    this.error = error;
    // A checksum at the end of an archive can invalidate members that were complete. They need one more refresh.
    for (const source of this.sources) source.isFilling ||= source.origin.reliableBytes !== undefined;
    this.changes.emit();
  }

  /**
   * Waits for the end of decompression, or until `isEnough`, and brings the sources up to date. It is for a caller that
   * does not refresh them itself.
   */
  async whenDecompressed(signal = this.signal, isEnough = (): boolean => false): Promise<void> {
    await this.changes.until(() => this.decompressed === 1 || isEnough(), signal);
    if (this.error) throw this.error;
    for (const source of this.sources)
      if (source.isFilling && source.refresh().kind === 'rewritten') throw contentChanged(source.path);
  }

  /** Stops decompression. The sources stay open. */
  stop(): void {
    this.#work.abort();
  }

  close(): void {
    this.stop();
    for (const source of this.sources) source.close();
  }
}
