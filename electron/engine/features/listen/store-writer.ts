import { closeSync, fdatasync, fdatasyncSync, mkdirSync, openSync, writeSync } from 'node:fs';
import { KerfError } from '../../../../shared/errors.ts';
import { isUnfinishedStart } from '../../../../shared/format/builtin/syslog-store.ts';
import { describeFileError } from '../../io/system/file-errors.ts';
import { identityOf, statsAt, statsOf } from '../../io/system/file-identity.ts';
import { applyRetention, endsWithWholeLine, isOwn, listStoreFiles, readPart, storeFile } from './store-files.ts';
import type { Protocol, Retention, StoreFile } from './store-files.ts';
import { repairSuffix } from './store-line.ts';

export interface StoreSettings extends Retention {
  folder: string;
  rollBytes: number;
}

const RETENTION_MILLISECONDS = 60_000;
const FOLDER_MODE = 0o750;
const FILE_MODE = 0o640;

const today = (): string => new Date().toISOString().slice(0, 10);

export function makeStoreFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true, mode: FOLDER_MODE });
  } catch (error) {
    const cause = statsAt(folder) ? new Error('it is a file. Name a folder') : error;
    throw describeFileError(cause, 'write', folder);
  }
}

/**
 * Appends one protocol's entries to a store. Writes are synchronous: nothing is read during one, which applies back-pressure, and what
 * has been read reaches the OS before anything else happens. The caller holds the folder's lock.
 */
export class StoreWriter {
  /** Why entries are waiting to be written, or else why old files could not be deleted. */
  error: string | null = null;

  readonly #settings: StoreSettings;
  readonly #protocol: Protocol;
  readonly #openFiles: Map<Protocol, string>;
  #file!: StoreFile;
  #descriptor = -1;
  #size = 0;
  /** Whole entries, with one character for each byte. */
  #lines = '';
  /** What a failed write has left over. It may begin in the middle of an entry, so it belongs in the same file. */
  #unwritten: Buffer = Buffer.alloc(0);
  #isBlocked = false;
  #isSynced = true;
  #isSyncing = false;
  #retainedAt = 0;

  /** The writers of one store share `openFiles`, so that retention spares each one's current file. */
  constructor(settings: StoreSettings, protocol: Protocol, openFiles: Map<Protocol, string>) {
    this.#settings = settings;
    this.#protocol = protocol;
    this.#openFiles = openFiles;
    try {
      const last = listStoreFiles(settings.folder, protocol).at(-1);
      if (last && this.#mayContinue(last)) this.#continue(last);
      if (this.#descriptor < 0 || this.#isDue(0)) this.#roll();
    } catch (error) {
      throw describeFileError(error, 'write', settings.folder);
    }
    this.#retain();
  }

  get isBlocked(): boolean {
    return this.#isBlocked;
  }

  add(line: string): void {
    this.#lines += line;
  }

  /** After a failure it keeps what is unwritten, and the next call tries again. */
  flush(): void {
    try {
      this.#writeRest();
      if (this.#lines !== '') {
        if (this.#isDue(this.#lines.length)) this.#roll();
        this.#unwritten = Buffer.from(this.#lines, 'latin1');
        this.#lines = '';
        this.#writeRest();
      }
      if (this.#isBlocked) this.error = null;
      this.#isBlocked = false;
    } catch (error) {
      this.#isBlocked = true;
      this.error = describeFileError(error, 'write', this.#file.path).message;
    }
    if (this.#retainedAt === 0) this.#retain();
  }

  /** To be called each second. */
  tick(): void {
    if (Date.now() - this.#retainedAt > RETENTION_MILLISECONDS) this.#retain();
    this.flush();
    if (this.#isSynced || this.#isSyncing) return;
    this.#isSynced = true;
    this.#isSyncing = true;
    fdatasync(this.#descriptor, () => (this.#isSyncing = false));
  }

  /** Throws if entries are left unwritten. */
  close(): void {
    this.flush();
    this.#closeFile();
    if (this.#isBlocked) throw new KerfError('failure', `The last messages were not stored. ${this.error}`);
  }

  #mayContinue(file: StoreFile): boolean {
    // OTLP's format has no mark for a mended line, so an unfinished one stays the last of its file.
    if (file.protocol === 'otlp') return isOwn(file) && endsWithWholeLine(file);
    // A file truncated within its first few bytes cannot be recognised as a store file by `isOwn`.
    return isOwn(file) || (file.path.endsWith('.log') && isUnfinishedStart(`${readPart(file.path, 0, 64)}`));
  }

  #continue(file: StoreFile): void {
    this.#open(file, 'a');
    this.#unwritten = repairSuffix(readPart(file.path, Math.max(0, this.#size - 4), 4), new Date());
    this.#writeRest();
  }

  /** Also true when the file has been moved or deleted, since further writes would be missing from the store. */
  #isDue(addedBytes: number): boolean {
    if (today() > this.#file.day || (this.#size > 0 && this.#size + addedBytes > this.#settings.rollBytes)) return true;
    const stats = statsAt(this.#file.path);
    return !stats || identityOf(stats) !== identityOf(statsOf(this.#descriptor));
  }

  /** File names always sort after the earlier ones, even if the clock is set back. */
  #roll(): void {
    const { folder } = this.#settings;
    makeStoreFolder(folder);
    const known = [...listStoreFiles(folder, this.#protocol), ...(this.#descriptor < 0 ? [] : [this.#file])];
    const day = known.reduce((latest, file) => (file.day > latest ? file.day : latest), today());
    const number = known.reduce((max, file) => (file.day === day ? Math.max(max, file.number) : max), 0) + 1;
    this.#open(storeFile(folder, this.#protocol, day, number), 'ax');
    this.#retainedAt = 0;
  }

  #open(file: StoreFile, flags: string): void {
    const descriptor = openSync(file.path, flags, FILE_MODE);
    this.#closeFile();
    this.#file = file;
    this.#openFiles.set(file.protocol, file.path);
    this.#descriptor = descriptor;
    this.#size = statsOf(descriptor).size;
  }

  #closeFile(): void {
    if (this.#descriptor < 0) return;
    try {
      fdatasyncSync(this.#descriptor);
    } catch {
      // Some file systems cannot sync. The bytes are written all the same.
    }
    closeSync(this.#descriptor);
    this.#descriptor = -1;
  }

  #writeRest(): void {
    while (this.#unwritten.length > 0) {
      const written = writeSync(this.#descriptor, this.#unwritten);
      this.#unwritten = this.#unwritten.subarray(written);
      this.#size += written;
      this.#isSynced = false;
    }
  }

  #retain(): void {
    this.#retainedAt = Date.now();
    try {
      applyRetention(this.#settings.folder, [...this.#openFiles.values()], this.#settings);
      if (!this.#isBlocked) this.error = null;
    } catch (error) {
      this.error = `Old files were not deleted. ${describeFileError(error, 'write', this.#settings.folder).message}`;
    }
  }
}
