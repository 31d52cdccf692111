import { randomUUID } from 'node:crypto';
import { openSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

/** Creates a file and unlinks it at once, so that nobody else can open it and the system frees it however Kerf ends. */
export function openPrivateFile(folder: string): number {
  const path = join(folder, `kerf-${randomUUID()}.spool`);
  const fd = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return fd;
}
