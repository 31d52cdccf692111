import { closeSync, openSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Readable } from 'node:stream';
import { KerfError } from '../../../../shared/errors.ts';
import { describeFileError } from '../../io/system/file-errors.ts';
import { SpoolQuota } from '../../io/spool/spool-quota.ts';
import { spoolFolder } from '../../io/spool/spool-folder.ts';
import { PIPE_COPY_NAME, endPathOf, failurePathOf } from '../../sources/streams/pipe-copy.ts';
import { detectContainer } from '../../io/compression/detect-container.ts';

export interface InputCopy {
  path: string;
  /** Resolves to true once the copy has something to read, or to false if it never will. */
  filled: Promise<boolean>;
  /** Stops reading and removes the copy. Synchronous, so that it can run as the process exits. */
  close(): void;
}

export interface CopyHost {
  /** Makes the private folder that holds the copy. */
  createFolder(parent: string): { newPath(name: string): string; remove(): void };
  onError(message: string): void;
}

const create = (path: string): number => openSync(path, 'wx', 0o600);

function writeMarker(path: string, text: string): void {
  try {
    writeFileSync(path, text, { mode: 0o600 });
  } catch {
    // On a full disk only `onError` reports it.
  }
}

/**
 * Copies a pipe into a private file for the window to follow. It stops with an error when the quota or the disk is
 * full.
 */
export function copyInput(input: Readable, host: CopyHost): InputCopy {
  const quota = new SpoolQuota('standard input');
  const folder = host.createFolder(spoolFolder());
  const path = folder.newPath(PIPE_COPY_NAME);
  let file: number | null = create(path);
  /** Compressed bytes can only be read whole, so they are collected here until the pipe ends. */
  let compressedPath: string | null = null;
  let hasBytes = false;
  let resolveFilled: (isFilled: boolean) => void;
  const filled = new Promise<boolean>((resolve) => (resolveFilled = resolve));

  function stop(): void {
    input.destroy();
    if (file !== null) closeSync(file);
    file = null;
  }

  function finish(): void {
    if (file === null) return;
    stop();
    if (compressedPath !== null) renameSync(compressedPath, path);
    writeMarker(endPathOf(path), '');
    resolveFilled(hasBytes);
  }

  function fail(error: unknown): void {
    const cause = error instanceof KerfError ? error : describeFileError(error, 'write', 'a copy of standard input');
    const message = `${cause.message} What came before is kept; nothing after it was read.`;
    host.onError(message);
    writeMarker(failurePathOf(path), message);
    finish();
  }

  function append(bytes: Buffer): void {
    if (file === null) return;
    try {
      if (!hasBytes && detectContainer(bytes) !== null) {
        const compressed = create(`${path}-compressed`);
        closeSync(file);
        [file, compressedPath] = [compressed, `${path}-compressed`];
      }
      hasBytes = true;
      quota.reserve(bytes.length, dirname(path));
      writeFileSync(file, bytes);
      if (compressedPath === null) resolveFilled(true);
    } catch (error) {
      fail(error);
    }
  }

  function close(): void {
    stop();
    folder.remove();
  }

  input.on('data', append).on('end', finish).on('error', fail);
  return { path, filled, close };
}
