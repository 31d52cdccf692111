import { Pool } from '../engine/pool/pool.ts';
import { statsAt } from '../engine/source/file-identity.ts';

let pool: Pool | undefined;

export const commandPool = (): Pool => (pool ??= Pool.withThisThread());

/** Says that these files will be read whole, so that workers start while the rest of Kerf loads and detects formats. */
export function expectFiles(paths: readonly string[]): void {
  for (const path of paths) commandPool().expect(statsAt(path)?.size ?? 0);
}
