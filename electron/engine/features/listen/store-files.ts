// The files of a store, and their retention.
import { closeSync, lstatSync, openSync, readSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { isOtlpStoreLine } from '../../../../shared/format/builtin/otlp-store.ts';
import { isStoreLine } from '../../../../shared/format/builtin/syslog-store.ts';

/** Each has files and a format of its own. */
const PROTOCOLS = ['syslog', 'otlp'] as const;
export type Protocol = (typeof PROTOCOLS)[number];

/** The date is in UTC. One protocol's names form one rotation set. */
const FILE_NAME = /^kerf-(\w+)-(\d{4}-\d\d-\d\d)\.(\d{3,})\.log(\.\w+)?$/;
const HEAD_BYTES = 128;

export interface StoreFile {
  path: string;
  protocol: Protocol;
  day: string;
  number: number;
}

export interface Retention {
  keepMilliseconds: number;
  keepBytes: number;
}

export const storeFile = (folder: string, protocol: Protocol, day: string, number: number): StoreFile => ({
  path: join(folder, `kerf-${protocol}-${day}.${String(number).padStart(3, '0')}.log`),
  protocol,
  day,
  number,
});

/** Oldest first. It includes those that someone has compressed, whose numbers must not be given out again. */
export function listStoreFiles(folder: string, protocol: Protocol): StoreFile[] {
  const files = readdirSync(folder).flatMap((name) => {
    const [, named, day = '', number] = FILE_NAME.exec(name) ?? [];
    return named === protocol ? [{ path: join(folder, name), protocol, day, number: Number(number) }] : [];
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
export function isOwn({ path, protocol }: StoreFile): boolean {
  try {
    if (!path.endsWith('.log') || !lstatSync(path).isFile()) return false;
    const head = readPart(path, 0, HEAD_BYTES).toString('latin1');
    return head === '' || (protocol === 'otlp' ? isOtlpStoreLine(head) : isStoreLine(head));
  } catch {
    return false;
  }
}

export function endsWithWholeLine({ path }: StoreFile): boolean {
  const { size } = lstatSync(path);
  return size === 0 || readPart(path, size - 1, 1).toString() === '\n';
}

/** Oldest first. Each protocol's files keep the order of their names, even if the clock was set back. */
function filesByAge(folder: string): { path: string; size: number; modified: number }[] {
  const files = PROTOCOLS.flatMap((protocol) => {
    let latest = 0;
    return listStoreFiles(folder, protocol)
      .filter(isOwn)
      .map(({ path }) => {
        const { size, mtimeMs: modified } = lstatSync(path);
        latest = Math.max(latest, modified);
        return { path, size, modified, latest };
      });
  });
  return files.sort((one, other) => one.latest - other.latest);
}

/** Deletes the oldest files while they are too old or the store is too large, but never one being written. */
export function applyRetention(folder: string, open: string[], { keepMilliseconds, keepBytes }: Retention): void {
  if (keepMilliseconds === Infinity && keepBytes === Infinity) return;
  const files = filesByAge(folder);
  let total = files.reduce((sum, { size }) => sum + size, 0);
  for (const { path, size, modified } of files) {
    if (open.includes(path) || (total <= keepBytes && Date.now() - modified <= keepMilliseconds)) continue;
    rmSync(path, { force: true });
    total -= size;
  }
}
