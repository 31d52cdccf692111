// How far each log has been delivered. A file is known by its content, so a rename, a copy or compression does not lose
// its position.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import * as z from 'zod/mini';
import { KerfError } from '../../../../shared/errors.ts';
import { ContentChangedError } from '../../io/bytes/content-check.ts';
import type { Extent } from '../../io/bytes/extent.ts';
import { describeFileError, errorCode } from '../../io/system/file-errors.ts';
import { fingerprintOf } from '../../io/bytes/fingerprint.ts';
import { writeAtomically } from '../../io/system/write-atomically.ts';

const VERSION = 1;

/** The high-water mark of one file. */
const MARK = z.object({
  /** Where the last delivered entry starts, and where it ended then. */
  entry: z.number(),
  size: z.number(),
  /** Of the fingerprint up to `size`. It keeps the log's text out of this file. */
  digest: z.string(),
  /** The identity of the file, which outlasts a rename. */
  file: z.optional(z.string()),
});

const LOG_PROGRESS = z.object({
  /** The log's path, whatever its files are rotated to. */
  log: z.string(),
  /** A rotated file that was last written before this holds nothing that is still to be sent. */
  since: z.number(),
  /** The sizes and times of the rotated files that were there before the first run, and are never sent. */
  earlier: z.array(z.string()),
  /** The latest last. */
  marks: z.array(MARK),
  /** The digest of the mark in the file that was being written. If no file has it any more, its end may be lost. */
  live: z.optional(z.string()),
});

const CONTENT = z.object({ version: z.literal(VERSION), logs: z.array(LOG_PROGRESS) });

export type Mark = z.infer<typeof MARK>;
export type LogProgress = z.infer<typeof LOG_PROGRESS>;

/** Null if the file is shorter than that. */
export function digestUpTo(extent: Extent, size: number): string | null {
  if (size > extent.size) return null;
  try {
    const { head, tail } = fingerprintOf({ ...extent, size });
    return createHash('sha256').update(head).update(tail).digest('hex');
  } catch (error) {
    if (error instanceof ContentChangedError) return null;
    throw error;
  }
}

export const furthestMark = (marks: readonly Mark[], extent: Extent): Mark | undefined =>
  marks.toSorted((a, b) => b.size - a.size).find(({ size, digest }) => digestUpTo(extent, size) === digest);

/** Any other file is refused, and so never overwritten. */
export function readPositionFile(path: string): LogProgress[] {
  try {
    return CONTENT.parse(JSON.parse(readFileSync(path, 'utf8'))).logs;
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return [];
    if (errorCode(error) !== undefined) throw describeFileError(error, 'read', path);
    throw new KerfError(
      'failure',
      `${path} is not a position file of this release of Kerf. Name another, or remove it to send from the beginning.`,
    );
  }
}

export const writePositionFile = (path: string, logs: LogProgress[]): void =>
  writeAtomically(path, `${JSON.stringify({ version: VERSION, logs }, null, 2)}\n`);
