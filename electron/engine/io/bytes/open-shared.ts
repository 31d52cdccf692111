import type { ByteSource, SharedByteSource } from './byte-source.ts';
import { FileBytes } from './file-bytes.ts';
import { MemoryBytes } from './memory-bytes.ts';
import { RemoteBytes } from './remote-bytes.ts';

/** Every kind of byte source. */
const KINDS: Record<string, (data: never) => ByteSource> = {
  file: FileBytes.fromShared,
  memory: MemoryBytes.fromShared,
  remote: RemoteBytes.fromShared,
};

/** Runs on a worker: the byte source that another thread has shared. */
export const openShared = (data: SharedByteSource): ByteSource => KINDS[data.kind]!(data as never);
