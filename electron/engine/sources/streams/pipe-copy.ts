// The window is another process, or a page that may reload, so the command hands it standard input as a growing file.
import { existsSync, readFileSync } from 'node:fs';

export const PIPE_COPY_NAME = 'stdin';

export const isPipeCopy = (path: string): boolean => /[\\/]kerf-pipe-[^\\/]+[\\/]file-\w+[\\/]stdin$/.test(path);

/** The file in which the command records why it stopped copying. */
export const failurePathOf = (copy: string): string => `${copy}-failure`;

/** The command makes this file, empty, once nothing more will be copied. */
export const endPathOf = (copy: string): string => `${copy}-end`;

export const hasCopyEnded = (copy: string): boolean => existsSync(endPathOf(copy));

export function failureOfCopy(copy: string): string | null {
  try {
    return readFileSync(failurePathOf(copy), 'utf8') || null;
  } catch {
    return null;
  }
}
