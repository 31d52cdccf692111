// The ways in which a log is rotated, each done in one go.
import { appendFileSync, copyFileSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { statSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';

/** All have one timestamp, so that only their text tells two logs apart. */
export const numbered = (from, until) =>
  Array.from({ length: until - from }, (_, n) => `2026-03-01T10:00:00Z INFO n=${from + n}\n`).join('');

export const numbersIn = (text) => [...text.matchAll(/n=(\d+)/g)].map((match) => Number(match[1]));

export const range = (from, until) => Array.from({ length: until - from }, (_, n) => from + n);

/** Longer than the part of a file's start that its fingerprint holds. */
export const BANNER = '2026-03-01T09:00:00Z INFO starting with the same settings as always\n'.repeat(80);

/** By the number of the rotation, from the log's folder. */
export const DESTINATIONS = {
  'a subfolder': (n) => `old/app.log.${n}`,
  'a folder beside': (n) => `../archive/app.log-2026030${n}`,
  'seconds since 1970': (n) => `app.log-177235920${n}`,
  'an unrelated name': (n) => `saved/2026/part-${n}.txt`,
};

export function compress(path) {
  const { atime, mtimeMs } = statSync(path);
  writeFileSync(`${path}.gz`, gzipSync(readFileSync(path)));
  utimesSync(`${path}.gz`, atime, mtimeMs / 1000);
  rmSync(path);
}

/** `method` is logrotate's `create` or `copytruncate`. `before` and `after` are written to the log around it. */
export function rotate(log, to, { method, compresses = false, before = '', after = '' }) {
  const path = join(dirname(log), to);
  appendFileSync(log, before);
  mkdirSync(dirname(path), { recursive: true });
  if (method === 'create') renameSync(log, path);
  else copyFileSync(log, path);
  if (method === 'copytruncate') truncateSync(log);
  appendFileSync(log, after);
  if (compresses) compress(path);
  return path;
}

export const SCHEMES = Object.keys(DESTINATIONS).flatMap((destination) =>
  ['create', 'copytruncate'].flatMap((method) =>
    [false, true].map((compresses) => ({ destination, method, compresses })),
  ),
);
