// For the files that a host touches itself, so that their errors read like the engine's own.
import { accessSync, constants } from 'node:fs';
import type { KerfError } from '../../../../shared/errors.ts';
import { isAddress } from '../../../../shared/source/source-address.ts';
import { describeFileError, refuseEmptyPaths } from '../../io/system/file-errors.ts';

export const outputError = (cause: unknown): KerfError => describeFileError(cause, 'write', 'the output');

/** An error for each path that cannot be read, without opening any. Globs, addresses and `-` are passed over; an empty path throws. */
export function findUnreadable(paths: string[]): KerfError[] {
  refuseEmptyPaths(paths);
  return paths.flatMap((path) => {
    try {
      if (path !== '-' && !isAddress(path) && !/[*?[{]/.test(path)) accessSync(path, constants.R_OK);
      return [];
    } catch (error) {
      return [describeFileError(error, 'read', path)];
    }
  });
}
