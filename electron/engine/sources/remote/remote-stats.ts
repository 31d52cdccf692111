import { createHash } from 'node:crypto';
import type { Stats } from 'node:fs';
import type { RemoteHost } from '../../../../shared/source/remote-address.ts';
import type { RemoteStat } from '../../io/remote/base/transport.ts';

/** No local device has a negative number. */
const REMOTE_DEVICE = -1;

/** What the code for local files reads of a file's stats, so that rotations are told apart in the same way. */
export function statsOfRemote({ scheme, authority }: RemoteHost, { identity, size, modified }: RemoteStat): Stats {
  const ino = createHash('sha256').update(`${scheme}://${authority}/${identity}`).digest().readUIntBE(0, 6);
  const times = { mtimeMs: modified, ctimeMs: modified, birthtimeMs: modified };
  return { dev: REMOTE_DEVICE, ino, size, nlink: 1, mode: 0, uid: 0, ...times, isFile: () => true } as Stats;
}
