// Opens a compressed log that is read in place, through checkpoints.
import { basename } from 'node:path';
import type { Origin } from '../../core/source/origin.ts';
import type { OpenFile } from '../../io/bytes/open-file.ts';
import { thresholds } from '../../io/bytes/thresholds.ts';
import { readCachedCheckpoints } from '../../io/checkpoints/checkpoint-cache.ts';
import { CheckpointedFile, type CheckpointedParts } from '../../io/checkpoints/checkpointed-file.ts';
import { hasCheckpoints, spanDecoderFor } from '../../io/checkpoints/compressions.ts';
import { spoolFolder } from '../../io/spool/spool-folder.ts';
import { SpoolQuota } from '../../io/spool/spool-quota.ts';

/** Few logs compress better than this. */
const HIGH_COMPRESSION_RATIO = 30;

/** Null for a file whose text is spooled. */
export async function checkpointedPartsOf(compressed: OpenFile, format: string): Promise<CheckpointedParts | null> {
  const { byteSource, size } = compressed.extent;
  // A file with no name is itself a spool, or a copy of a remote file.
  if (compressed.location === null || size < thresholds.minInPlaceBytes || !hasCheckpoints(format)) return null;
  const quota = new SpoolQuota(byteSource.label, size);
  const sparesDisk =
    size > thresholds.maxSpooledFileBytes || !quota.hasRoomFor(HIGH_COMPRESSION_RATIO * size, spoolFolder());
  return { compressed, compression: format, decoder: await spanDecoderFor(format), quota, sparesDisk };
}

/** Null unless the file's checkpoints are in the cache. Then it needs no first pass. */
export function cachedOrigin(parts: CheckpointedParts, namedEncoding: string | undefined): Origin | null {
  const { stats, extent } = parts.compressed;
  const known = readCachedCheckpoints({ stats, compressedBytes: extent.byteSource }, namedEncoding);
  if (!known) return null;
  const file = new CheckpointedFile(parts, known);
  const path = extent.byteSource.label;
  return {
    path,
    name: basename(path),
    label: path,
    stats,
    modified: stats.mtimeMs,
    file,
    encoding: known.encoding,
    isFilling: false,
    refresh: () => file.refresh(),
    close: () => file.close(),
  };
}
