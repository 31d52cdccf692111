import { TASKS } from '../engine/pool/lazy-kinds.ts';
import { Pool, WORTH_A_WORKER_BYTES } from '../engine/pool/pool.ts';
import { statsAt } from '../engine/source/file-identity.ts';

let pool: Pool | undefined;

export const commandPool = (): Pool => (pool ??= Pool.withThisThread(TASKS));

/**
 * Says that these files will be read whole, so that threads start while the rest of Kerf loads and detects formats.
 * `query` is given if all of the reading is a search for it.
 */
export async function expectFiles(paths: readonly string[], query?: string): Promise<void> {
  const bytes = paths.reduce((sum, path) => sum + (statsAt(path)?.size ?? 0), 0);
  if (query !== undefined && paths.length === 1 && bytes >= WORTH_A_WORKER_BYTES) {
    const { sendScouts } = await import('../engine/scan/scouts.ts');
    if (sendScouts(paths[0]!, query, commandPool())) return;
  }
  commandPool().expect(bytes);
}
