// The files of a store, and their retention.
import { closeSync, lstatSync, openSync, readSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { isStoreLine } from '../../../../shared/format/builtin/syslog-store.ts';

/** The date is in UTC. These names form one rotation set. */
const FILE_NAME = /^kerf-syslog-(\d{4}-\d\d-\d\d)\.(\d{3,})\.log(\.\w+)?$/;
const HEAD_BYTES = 128;

export interface StoreFile {
  path: string;
  day: string;
  number: number;
}

export interface Retention {
  keepMilliseconds: number;
  keepBytes: number;
}

export const storeFile = (folder: string, day: string, number: number): StoreFile => ({
  path: join(folder, `kerf-syslog-${day}.${String(number).padStart(3, '0')}.log`),
  day,
  number,
});

/** Oldest first. It includes those that someone has compressed, whose numbers must not be given out again. */
export function listStoreFiles(folder: string): StoreFile[] {
  const files = readdirSync(folder).flatMap((name) => {
    const [, day, number] = FILE_NAME.exec(name) ?? [];
    return day === undefined ? [] : [{ path: join(folder, name), day, number: Number(number) }];
  });
  return files.sort((a, b) => a.day.localeCompare(b.day) || a.number - b.number);
}

export function readPart(path: string, offset: number, length: number): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const bytes = Buffer.alloc(length);
    return bytes.subarray(0, readSync(descriptor, bytes, 0, length, offset));
  } finally {
    closeSync(descriptor);
  }
}

/** A name is not enough: it must be a plain file, and be empty or begin as a store does. */
export function isOwn({ path }: StoreFile): boolean {
  try {
    if (!path.endsWith('.log') || !lstatSync(path).isFile()) return false;
    const head = readPart(path, 0, HEAD_BYTES).toString('latin1');
    return head === '' || isStoreLine(head);
  } catch {
    return false;
  }
}

/** Deletes the oldest files while they are too old or the store is too large, but never the one being written. */
export function applyRetention(folder: string, current: StoreFile, { keepMilliseconds, keepBytes }: Retention): void {
  if (keepMilliseconds === Infinity && keepBytes === Infinity) return;
  const files = listStoreFiles(folder)
    .filter(isOwn)
    .map(({ path }) => ({ path, stats: lstatSync(path) }));
  let total = files.reduce((sum, { stats }) => sum + stats.size, 0);
  for (const { path, stats } of files) {
    if (path === current.path || (total <= keepBytes && Date.now() - stats.mtimeMs <= keepMilliseconds)) continue;
    rmSync(path, { force: true });
    total -= stats.size;
  }
}
