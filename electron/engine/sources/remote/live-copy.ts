// A remote log is known only as of its last poll, so a rotated copy of it may be longer than it seems to be.
import type { RemoteAddress } from '../../../../shared/source/remote-address.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import type { Extent } from '../../io/bytes/extent.ts';
import { beginsWith, fingerprintOf } from '../../io/bytes/fingerprint.ts';
import { callRemote } from '../../io/remote/call-remote.ts';
import { RemoteFile, type RemoteFileSetup } from './remote-file.ts';

/** Whether the text continues an open file that has not been found truncated yet. A later poll will tell which it is. */
export async function continuesOpenFile(text: Extent, file: RemoteFile, signal: AbortSignal): Promise<boolean> {
  const { fingerprint } = file;
  if (!file.isIntact() || fingerprint.size === fingerprint.start) return false;
  return timeSliced(() => beginsWith(text, fingerprint), signal);
}

/** Whether the file that is at the address now begins with all of the text. */
export async function isStartOfFile(
  text: Extent,
  address: RemoteAddress,
  setup: RemoteFileSetup,
  signal: AbortSignal,
): Promise<boolean> {
  const stat = await callRemote('stat', { host: address, path: address.path }, signal);
  if (stat?.kind !== 'file' || stat.size < text.size) return false;
  const file = await RemoteFile.open(address, stat, setup);
  try {
    return await timeSliced(() => beginsWith(file.extent, fingerprintOf(text)), signal);
  } finally {
    file.release();
  }
}
