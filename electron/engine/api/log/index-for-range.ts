import { isWorthCaching, type BlockIndex } from '../../core/index/block-index.ts';
import type { Source } from '../../core/source/source.ts';
import type { SourceSet } from '../../sources/source-set/source-set.ts';
import type { Call } from './call.ts';
import { indexSources } from './index-sources.ts';
import { addRevealedFormats } from './rare-formats.ts';

/**
 * An exact range needs the time of every entry. Large files give those through their index, which costs as much as a
 * scan and is cached, so that the next range reads only its own blocks.
 */
export async function indexForRange(
  sourceSet: SourceSet,
  sources: readonly Source[],
  call: Call,
): Promise<Map<Source, BlockIndex>> {
  const indexes = new Map<Source, BlockIndex>();
  let unindexed = sources.filter((source) => isWorthCaching(source) && !source.spec.extent.byteSource.remote);
  while (unindexed.length > 0) {
    for (const index of await indexSources(unindexed, call)) indexes.set(index.source, index);
    // Lines of a format that the index has revealed have times of their own.
    unindexed = addRevealedFormats(sourceSet).filter((source) => indexes.has(source));
  }
  return indexes;
}
