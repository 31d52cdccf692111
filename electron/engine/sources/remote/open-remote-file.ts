import type { RemoteAddress } from '../../../../shared/source/remote-address.ts';
import { sampledRanges } from '../../core/source/sample-lines.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import { isReadInPlace } from '../../io/bytes/codecs.ts';
import { readRange, type Extent } from '../../io/bytes/extent.ts';
import { asBuffer } from '../../io/bytes/kernels.ts';
import { SIGNATURE_BYTES, detectNamedContainer } from '../../io/compression/detect-container.ts';
import { isBinary } from '../../io/encoding/refuse-binary.ts';
import {
  firstBytesOf,
  recordSeparatorOf,
  sampleBytes,
  sniffEncoding,
  sniffedRanges,
  wideEncodingOf,
} from '../../io/encoding/sniff-text.ts';
import type { RemoteStat } from '../../io/remote/base/transport.ts';
import { PostponedError } from '../discovery/input-path.ts';
import { MirroredFile } from './mirrored-file.ts';
import { RemoteFile, type RemoteFileSetup } from './remote-file.ts';

/** Also fetches all that detection samples, in one round trip. */
async function canBeReadInPlace(extent: Extent, signal: AbortSignal): Promise<boolean> {
  const { label, remote } = extent.byteSource;
  const signature = await timeSliced(() => asBuffer(readRange(extent, 0, SIGNATURE_BYTES)), signal);
  if ((await detectNamedContainer(signature, label)) !== null) return false;
  const head = await timeSliced(() => firstBytesOf(extent), signal);
  if (isBinary(head) && !wideEncodingOf(head)) return true;
  await remote!.fetch([...sniffedRanges(extent), ...sampledRanges(extent)], { signal });
  const samples = await timeSliced(() => sampleBytes(extent), signal);
  return isReadInPlace((await sniffEncoding(samples, undefined)).name) && recordSeparatorOf(samples) === 'line feeds';
}

/** Text is read in place. A file that must be decompressed or converted is fetched whole, if it may be. */
export async function openRemoteFile(
  address: RemoteAddress,
  stat: RemoteStat,
  setup: RemoteFileSetup,
  signal: AbortSignal,
): Promise<RemoteFile | MirroredFile> {
  const original = await RemoteFile.open(address, stat, setup);
  let file: RemoteFile | MirroredFile = original;
  try {
    const { extent } = original;
    if (stat.isFetchedWhole) setup.approval.noteFetchedWhole(extent.byteSource.label, stat.size);
    if (await canBeReadInPlace(extent, signal)) return original;
    const { label, remote } = extent.byteSource;
    if (remote!.needsApproval && !setup.approval.mayCopyUnasked(stat.size)) throw new PostponedError(label);
    if (!remote!.needsApproval) await remote!.approve(stat.size, signal);
    const mirror = (file = new MirroredFile(original));
    await mirror.fill(stat.size, signal);
    mirror.refresh();
    return mirror;
  } catch (error) {
    file.release();
    throw error;
  }
}
