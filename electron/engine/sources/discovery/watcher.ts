import { watch, type FSWatcher } from 'node:fs';

const MIN_POLL_MILLISECONDS = 500;
/** Polling many files slows down so as to take no more than this share of a core. */
const POLLING_SHARE = 0.004;
const MAX_POLL_MILLISECONDS = 5000;
/** A busy writer raises an event for each line. */
const DEBOUNCE_MILLISECONDS = 25;
/** The system allows a user only so many watches. Polling covers the rest. */
const MAX_WATCHES = 500;

/** A file, or a folder and the names in it that matter. */
export type Watched = ReadonlyMap<string, (name: string) => boolean>;

/**
 * Signals that sources may have changed. It polls as well as watches, because events go missing on network file
 * systems, and on Windows and macOS while a writer holds the file open.
 */
export class Watcher {
  readonly #onChange: () => void;
  readonly #watches = new Map<string, FSWatcher | null>();
  #watched: Watched = new Map();
  #debounce: NodeJS.Timeout | undefined;
  #polling: NodeJS.Timeout | undefined;
  #isStopped = false;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  readonly wake = (): void => {
    if (this.#isStopped) return;
    this.#debounce ??= setTimeout(() => {
      this.#debounce = undefined;
      this.#onChange();
    }, DEBOUNCE_MILLISECONDS);
  };

  /** To be called after each refresh, with what to watch now and how long a refresh takes when nothing has changed. */
  update(watched: Watched, idleMilliseconds: number): void {
    if (this.#isStopped) return;
    this.#watched = watched;
    for (const path of this.#watches.keys()) if (!watched.has(path)) this.#unwatch(path);
    for (const path of watched.keys()) {
      if (!this.#watches.has(path) && this.#watches.size < MAX_WATCHES) this.#watches.set(path, this.#watch(path));
    }
    clearTimeout(this.#polling);
    const interval = Math.max(MIN_POLL_MILLISECONDS, Math.min(MAX_POLL_MILLISECONDS, idleMilliseconds / POLLING_SHARE));
    this.#polling = setTimeout(this.#onChange, interval);
  }

  stop(): void {
    this.update(new Map(), 0);
    this.#isStopped = true;
    clearTimeout(this.#polling);
    clearTimeout(this.#debounce);
  }

  #watch(path: string): FSWatcher | null {
    const onEvent = (kind: string, name: string | null): void => {
      if (name !== null && this.#watched.get(path)?.(name) === false) return;
      // A watch stays with what had the path, so after a rename it is set up anew.
      if (kind === 'rename') this.#unwatch(path);
      this.wake();
    };
    try {
      return watch(path, onEvent).on('error', this.wake);
    } catch {
      return null;
    }
  }

  #unwatch(path: string): void {
    this.#watches.get(path)?.close();
    this.#watches.delete(path);
  }
}
