import type { ByteSource, SharedByteSource } from '../../io/bytes/byte-source.ts';
import { FileBytes } from '../../io/bytes/file-bytes.ts';
import { MemoryBytes } from '../../io/bytes/memory-bytes.ts';
import { RemoteBytes } from '../../io/bytes/remote-bytes.ts';

/** Every kind of byte source. */
const KINDS: Record<string, (data: never) => ByteSource | Promise<ByteSource>> = {
  compressed: async (data) =>
    (await import('../../io/checkpoints/compressed-bytes.ts')).CompressedBytes.fromShared(data),
  file: FileBytes.fromShared,
  memory: MemoryBytes.fromShared,
  remote: RemoteBytes.fromShared,
};

/** Runs on a worker: the byte source that another thread has shared. */
export const openShared = (data: SharedByteSource): ByteSource | Promise<ByteSource> =>
  KINDS[data.kind]!(data as never);
