import { lstatSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { HttpError } from './http-error.ts';

/** A process id means something only on its own machine, and a temporary folder may be shared between several. */
const prefixFor = (purpose: string): string => `kerf-${purpose}-${hostname().replace(/\W/g, '_')}-`;

/** Leaves space within the usual 255 for the suffix of a file that is still being written. */
const MAX_NAME_BYTES = 200;

const FORBIDDEN_IN_NAMES = process.platform === 'win32' ? /[\0-\x1f/\\:*?"<>|]/g : /[\0-\x1f/]/g;

/** A name from the browser, changed only as far as needed to name a file inside a folder. */
function safeFileName(name: string): string {
  const characters = [...name.replace(FORBIDDEN_IN_NAMES, '_')].slice(-MAX_NAME_BYTES);
  while (Buffer.byteLength(characters.join('')) > MAX_NAME_BYTES) characters.shift();
  const safe = characters.join('');
  return /^\.{0,2}$/.test(safe) ? 'unnamed.log' : safe;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

function isOwnFolder(path: string): boolean {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  return stats !== undefined && stats.isDirectory() && stats.uid === (process.getuid?.() ?? stats.uid);
}

/** A server that was killed outright could not clean up after itself. */
function removeAbandoned(parent: string, prefix: string): void {
  for (const name of readdirSync(parent)) {
    const pid = name.startsWith(prefix) && /^(\d+)-\w{6}$/.exec(name.slice(prefix.length))?.[1];
    if (!pid || isRunning(Number(pid))) continue;
    const path = join(parent, name);
    if (isOwnFolder(path)) rmSync(path, { recursive: true });
  }
}

/** Where one process keeps uploads and slices, or the copy of a pipe: made on first use, and readable by its user alone. */
export class PrivateFolder {
  readonly parent: string;
  readonly #prefix: string;
  /** The environment variable that moves it. */
  readonly #variable: string;
  readonly #batches = new Map<string, string>();
  #path: string | null = null;

  constructor(parent: string, purpose: 'serve' | 'pipe' = 'serve') {
    this.parent = parent;
    this.#prefix = prefixFor(purpose);
    this.#variable = purpose === 'pipe' ? 'KERF_SPOOL_DIR' : 'TMPDIR';
    try {
      removeAbandoned(parent, this.#prefix);
    } catch {
      // Serving does not depend on it, and the next server tries again.
    }
  }

  /**
   * A path that ends in `name`, in a new folder of its own, so that equal names never clash; or below that of its
   * batch.
   */
  newPath(name: string, batch: string | null = null, folders: string[] = []): string {
    try {
      // The system may clear an old temporary folder under a server that has run for days.
      if (this.#path === null || !isOwnFolder(this.#path)) {
        this.#path = mkdtempSync(join(this.parent, `${this.#prefix}${process.pid}-`));
        this.#batches.clear();
      }
      const top = (batch && this.#batches.get(batch)) || mkdtempSync(join(this.#path, 'file-'));
      if (batch) this.#batches.set(batch, top);
      const folder = join(top, ...folders.map(safeFileName));
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      return join(folder, safeFileName(name));
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      throw new HttpError(
        500,
        `Cannot write in ${this.parent} (${code}). Start Kerf with ${this.#variable} set to another folder.`,
      );
    }
  }

  remove(): void {
    if (this.#path !== null) rmSync(this.#path, { recursive: true, force: true, maxRetries: 3 });
  }
}
