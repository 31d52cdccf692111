import { KerfError } from '../../../../shared/errors.ts';

const NO_PERMISSION = 'permission denied. Check its owner and mode, or run Kerf as a user who may';

const CAUSES: Record<string, string | { read: string; write: string }> = {
  ENOENT: {
    read: 'there is no such file. Check the path',
    write: 'its folder does not exist. Create it, or choose another',
  },
  EACCES: NO_PERMISSION,
  EPERM: NO_PERMISSION,
  EISDIR: 'it is a folder. Name a file',
  ENOTDIR: 'part of the path is not a folder. Check the path',
  ELOOP: 'its symbolic links form a loop. Check where they point',
  ENAMETOOLONG: 'the name is too long. Choose a shorter one',
  ENOSPC: 'the disk is full. Free some space, or choose another disk',
  EDQUOT: 'the disk quota is used up. Free some space, or choose another disk',
  EFBIG: 'it would pass the limit on file size. Save less, or choose another disk',
  EROFS: 'the disk is read-only. Choose another folder',
  EMFILE: 'too many files are open. Close some, or raise the limit with ulimit -n',
  EIO: 'the disk reported an error. Check the device or the mount',
};

export const errorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | null)?.code;

/** A system error as a message that names the file, the cause and the way out. */
export function describeFileError(error: unknown, action: 'read' | 'write', path: string): KerfError {
  if (error instanceof KerfError) return error;
  const known = CAUSES[errorCode(error) ?? ''];
  const cause = typeof known === 'object' ? known[action] : (known ?? (error as Error).message);
  return new KerfError('failure', `Cannot ${action} ${path}: ${cause}.`);
}

/** An unset shell variable gives an empty path, which would resolve to the working folder. */
export function refuseEmptyPaths(paths: readonly string[]): void {
  if (paths.includes('')) throw new KerfError('usage', 'A source is an empty path. Name a file, or . for this folder.');
}
