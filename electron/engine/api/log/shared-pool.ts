import { isCompressedName } from '../../../../shared/source/rotated-names.ts';
import { seemIndexed } from '../../core/index/index-folder.ts';
import { Pool, MIN_WORKER_BYTES } from '../../core/pool/pool.ts';
import { statsAt } from '../../io/system/file-identity.ts';
import { TASKS } from '../tasks.ts';
import { hasRange, type SliceOptions } from './options.ts';

let pool: Pool | undefined;

/** One pool serves all the logs that this thread opens. Its idle workers do not keep the process alive. */
export const sharedPool = (): Pool => (pool ??= Pool.withThisThread(TASKS));

/**
 * For a process that runs one operation: if that will read these files whole, starts the workers or the read-ahead
 * search now, so that they run while the rest of the engine loads and detects formats.
 */
export async function startThreadsEarly(paths: readonly string[], options: SliceOptions): Promise<void> {
  const { query, assumeSorted, head, tail, follow, groupBy, sort } = options;
  if (assumeSorted || ((head ?? tail) !== undefined && sort === undefined)) return;
  const files = paths.flatMap((path) => statsAt(path) ?? []);
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  if (bytes >= MIN_WORKER_BYTES && hasRange(options) && seemIndexed(files)) return;
  const isOneSearch = query !== undefined && paths.length === 1 && !follow && !groupBy && !hasRange(options);
  if (isOneSearch && bytes >= MIN_WORKER_BYTES && !isCompressedName(paths[0]!)) {
    const { startReadAhead } = await import('../../core/scan/read-ahead-search.ts');
    if (startReadAhead(paths[0]!, query, sharedPool())) return;
  }
  sharedPool().expect(bytes);
}
