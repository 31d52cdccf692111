import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { faultOfNode } from './node-version.mjs';

// Every script loads this file, and on an older Node would fail at the next statement with a stack trace.
const fault = faultOfNode(process.versions.node);
if (fault !== null) {
  say(fault);
  process.exit(1);
}

export const ROOT = join(import.meta.dirname, '..');

/** False in a copy that npm has installed, since it never packs the lock file. */
export const IS_CHECKOUT = existsSync(join(ROOT, 'package-lock.json'));

export const isDenied = (error) => ['EACCES', 'EPERM', 'EROFS'].includes(error.code);

/** Standard output is left to the program that the scripts go on to run. */
export function say(text) {
  process.stderr.write(`${text}\n`);
}
