import { fstatSync } from 'node:fs';
import { KerfError } from '../../../../shared/errors.ts';
import { readRange } from '../../io/bytes/extent.ts';
import { asBuffer } from '../../io/bytes/kernels.ts';
import { statsAt } from '../../io/system/file-identity.ts';
import type { Stream } from './stream.ts';
import { SIGNATURE_BYTES, detectContainer } from '../../io/compression/detect-container.ts';

export const STANDARD_INPUT = '-';

export interface StreamSetup {
  /** Whether a named pipe is read on after its writer has gone. */
  watches: boolean;
  /** How long a stream may run before it is opened with what it has written so far. */
  streamTimeout: number;
  /** Called with what a command writes to its standard error. */
  onErrorText?: (text: string) => void;
}

export const isStream = (path: string): boolean => path === STANDARD_INPUT || statsAt(path)?.isFIFO() === true;

export async function startStream(what: { path: string } | { command: string }, setup: StreamSetup): Promise<Stream> {
  const { Stream, command, namedPipe, standardInput } = await import('./stream.ts');
  if ('command' in what) return new Stream(what.command, command(what.command), what.command, setup.onErrorText);
  // What a shell makes for <(…) has one writer, and never another.
  if (what.path !== STANDARD_INPUT)
    return new Stream(what.path, namedPipe(what.path, setup.watches && !/^\/(dev|proc)\//.test(what.path)), null);
  if (fstatSync(0).isCharacterDevice() && process.stdin.isTTY) {
    throw new KerfError(
      'usage',
      'The source - is standard input, but nothing is piped to it. Try: some-command | kerf slice -',
    );
  }
  return new Stream('stdin', standardInput, null);
}

/** A format is detected best from the whole text, and compressed bytes can only be read whole. */
export async function whenReadable(stream: Stream, timeout: number, signal: AbortSignal): Promise<void> {
  const { file } = stream.spool;
  await stream.changes.untilWithTimeout((isLate) => isLate || !stream.isRunning, timeout, signal);
  file.refresh();
  if (detectContainer(asBuffer(readRange(file.extent, 0, SIGNATURE_BYTES))) === null) return;
  await stream.changes.until(() => !stream.isRunning, signal);
  file.refresh();
}
