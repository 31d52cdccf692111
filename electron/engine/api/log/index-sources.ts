import { BlockIndex } from '../../core/index/block-index.ts';
import type { Source } from '../../core/source/source.ts';
import { startStage, type Call } from './call.ts';

export async function indexSources(sources: readonly Source[], call: Call): Promise<BlockIndex[]> {
  const indexes = sources.map((source) => new BlockIndex(source));
  const totalBytes = sources.reduce((sum, source) => sum + source.size, 0);
  const report = startStage(call, 'indexing', totalBytes);
  let doneBytes = 0;
  for (const index of indexes) {
    index.start();
    try {
      await index.whenIndexed(call.signal, () => report(doneBytes + index.indexedBytes));
    } catch (error) {
      index.stop();
      throw error;
    }
    doneBytes += index.indexedBytes;
  }
  return indexes;
}
