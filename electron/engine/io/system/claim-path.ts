import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { lstatSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { KerfError } from '../../../../shared/errors.ts';
import { errorCode } from './file-errors.ts';

/** Releases of Node differ in whether they pad an abstract name to this length. */
const ABSTRACT_NAME_BYTES = 107;

/** A socket that a killed process has left behind is removed; a live one, or any other file, never. */
export async function removeDeadSocket(path: string): Promise<void> {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSocket()) return;
  const probe = connect(path);
  await once(probe, 'connect').catch((error: unknown) => errorCode(error) === 'ECONNREFUSED' && rmSync(path));
  probe.destroy();
}

/**
 * Keeps other Kerf processes on this machine from claiming a real path until the returned function is called. The claim
 * is a named socket, which the system releases however the process ends, so no stale lock ever needs removing by hand.
 */
export async function claimPath(realPath: string, takenMessage: string): Promise<() => void> {
  const name = `kerf-claim-${createHash('sha256').update(realPath).digest('hex').slice(0, 32)}`;
  const names: Partial<Record<NodeJS.Platform, string>> = {
    linux: `\0${name}`.padEnd(ABSTRACT_NAME_BYTES + 1, '-'),
    win32: `\\\\.\\pipe\\${name}`,
  };
  const path = names[process.platform] ?? `/tmp/${name}`;
  if (!names[process.platform]) await removeDeadSocket(path);
  const server = createServer((socket) => socket.destroy()).unref();
  try {
    await once(server.listen({ path }), 'listening');
  } catch (error) {
    throw errorCode(error) === 'EADDRINUSE' ? new KerfError('failure', takenMessage) : error;
  }
  return () => void server.close();
}
