import { TASKS } from '../engine/api/tasks.ts';
import { Pool, WORTH_A_WORKER_BYTES } from '../engine/core/pool/pool.ts';
import { statsAt } from '../engine/io/system/file-identity.ts';

let pool: Pool | undefined;

export const commandPool = (): Pool => (pool ??= Pool.withThisThread(TASKS));

/**
 * Says that these files will be read whole, so that threads start while the rest of Kerf loads and detects formats.
 * `query` is given if all of the reading is a search for it.
 */
export async function expectFiles(paths: readonly string[], query?: string): Promise<void> {
  const bytes = paths.reduce((sum, path) => sum + (statsAt(path)?.size ?? 0), 0);
  if (query !== undefined && paths.length === 1 && bytes >= WORTH_A_WORKER_BYTES) {
    const { startReadAhead: sendScouts } = await import('../engine/core/scan/read-ahead-search.ts');
    if (sendScouts(paths[0]!, query, commandPool())) return;
  }
  commandPool().expect(bytes);
}
