// Paths as they come from a window.
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { resolveSource } from './resolve-source.ts';

/** A path as a user types it into the window, where no shell has expanded `~`. */
export const resolveTypedPath = (path: string): string => resolveSource(path.replace(/^~(?=$|[\\/])/, () => homedir()));

/** A file dropped on a browser is a copy that goes when the server stops. */
export const isDroppedCopy = (path: string): boolean => path.startsWith(join(tmpdir(), 'kerf-serve-'));
