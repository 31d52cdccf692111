import { appendFileSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describeFileError } from './file-errors.ts';

/** Writes a file that only the user can read. A file with its own checksum needs no `flush`. `rest` follows `content`. */
export function writeAtomically(
  path: string,
  content: string | Uint8Array,
  { flush = true, rest = [] }: { flush?: boolean; rest?: Iterable<Uint8Array> } = {},
): void {
  const partial = `${path}.${process.pid}.part`;
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    try {
      writeFileSync(partial, content, { mode: 0o600, flush });
      for (const piece of rest) appendFileSync(partial, piece, { flush });
      renameSync(partial, path);
    } finally {
      rmSync(partial, { force: true });
    }
  } catch (error) {
    throw describeFileError(error, 'write', path);
  }
}
