import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describeFileError } from './file-errors.ts';

/** Writes a file that only the user can read. A file with its own checksum needs no `flush`. */
export function writeAtomically(path: string, content: string | Uint8Array, { flush = true } = {}): void {
  const partial = `${path}.${process.pid}.part`;
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    try {
      writeFileSync(partial, content, { mode: 0o600, flush });
      renameSync(partial, path);
    } finally {
      rmSync(partial, { force: true });
    }
  } catch (error) {
    throw describeFileError(error, 'write', path);
  }
}
