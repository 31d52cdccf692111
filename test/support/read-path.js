import { onTestFinished } from 'vitest';
import { TASKS } from '../../electron/engine/api/tasks.ts';
import { Pool } from '../../electron/engine/core/pool/pool.ts';
import { selectEntries } from '../../electron/engine/query/select/select-entries.ts';
import { writeSlice } from '../../electron/engine/output/writers/write-slice.ts';
import { openPath } from '../../electron/engine/sources/inputs/open-path.ts';

/** Opens a path and decompresses all of it. `bytes` is its raw slice. */
export async function readPath(path, { query = '', ...options } = {}) {
  const input = await openPath(path, options, new Pool(TASKS, 0, true));
  onTestFinished(() => input.close());
  await input.whenDecompressed();
  const { sources, signal } = input;
  const warnings = input.warnings.map(({ message }) => message);
  const pieces = [];
  const batches = selectEntries({
    parts: sources.map((source) => ({ source })),
    filter: { query, range: null },
    signal,
  });
  await writeSlice(batches, 'raw', async (bytes) => void pieces.push(Buffer.from(bytes)), signal);
  const bytes = Buffer.concat(pieces);
  const names = sources.map((source) => source.name);
  return { sources, names, warnings, bytes, text: bytes.toString(), encoding: sources[0].origin.encoding };
}

/** Lines a second apart that do not compress to nothing. */
export const longLog = (count, start = Date.UTC(2026, 2, 1)) =>
  Array.from(
    { length: count },
    (_, n) =>
      `${new Date(start + n * 1000).toISOString()} INFO step n=${n} id=${((n * 2654435761) % 2 ** 32).toString(16)}\n`,
  ).join('');
