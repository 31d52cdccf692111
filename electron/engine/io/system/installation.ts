import { join } from 'node:path';

/** Tests run this file as it lies in the source tree; everything else runs its bundle in dist/node. */
const DIST = join(import.meta.dirname, import.meta.filename.endsWith('.ts') ? '../../../../dist' : '..');

/** A built file, by its path inside dist/. Workers and the addon cannot be loaded from inside Electron's archive. */
export function builtFile(path: string): string {
  return join(DIST, path).replace(/\bapp\.asar(?=[\\/])/, 'app.asar.unpacked');
}
