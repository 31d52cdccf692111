import { closeSync, openSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Readable } from 'node:stream';
import { KerfError } from '../../../shared/errors.ts';
import { describeFileError } from '../../engine/io/system/file-errors.ts';
import { SpoolQuota } from '../../engine/io/spool/spool-quota.ts';
import { spoolFolder } from '../../engine/io/spool/spool-folder.ts';
import { PIPE_COPY_NAME, endPathOf, failurePathOf } from '../../engine/sources/streams/pipe-copy.ts';
import { detectContainer } from '../../engine/io/compression/detect-container.ts';
import { PrivateFolder } from '../../web/private-folder.ts';
import { complain } from '../terminal/terminal.ts';

export interface InputCopy {
  path: string;
  /** Settles once the copy holds something that can be read, or never will; says which. */
  filled: Promise<boolean>;
  /** Stops reading and removes the copy. Synchronous, so that it can run as the process exits. */
  close(): void;
}

const create = (path: string): number => openSync(path, 'wx', 0o600);

function tellWindow(path: string, text: string): void {
  try {
    writeFileSync(path, text, { mode: 0o600 });
  } catch {
    // On a full disk the terminal alone is told.
  }
}

/** Copies a pipe into a private file for the window to follow. When there is no more room it stops, and says so. */
export function copyInput(input: Readable): InputCopy {
  const allowance = new SpoolQuota('standard input');
  const folder = new PrivateFolder(spoolFolder(), 'pipe');
  const path = folder.newPath(PIPE_COPY_NAME);
  let file: number | null = create(path);
  /** Compressed bytes can only be read whole, so they gather here until the pipe ends. */
  let packedPath: string | null = null;
  let hasBytes = false;
  let settle: (isFilled: boolean) => void;
  const filled = new Promise<boolean>((resolve) => (settle = resolve));

  function stop(): void {
    input.destroy();
    if (file !== null) closeSync(file);
    file = null;
  }

  function finish(): void {
    if (file === null) return;
    stop();
    if (packedPath !== null) renameSync(packedPath, path);
    tellWindow(endPathOf(path), '');
    settle(hasBytes);
  }

  function fail(error: unknown): void {
    const cause = error instanceof KerfError ? error : describeFileError(error, 'write', 'a copy of standard input');
    const message = `${cause.message} What came before is kept; nothing after it was read.`;
    complain(message);
    tellWindow(failurePathOf(path), message);
    finish();
  }

  function append(bytes: Buffer): void {
    if (file === null) return;
    try {
      if (!hasBytes && detectContainer(bytes) !== null) {
        const packed = create(`${path}-packed`);
        closeSync(file);
        [file, packedPath] = [packed, `${path}-packed`];
      }
      hasBytes = true;
      allowance.reserve(bytes.length, dirname(path));
      writeFileSync(file, bytes);
      if (packedPath === null) settle(true);
    } catch (error) {
      fail(error);
    }
  }

  function close(): void {
    stop();
    folder.remove();
  }

  input.on('data', append).on('end', finish).on('error', fail);
  process.once('exit', close);
  return { path, filled, close };
}
