import { openLog } from '../../electron/engine/api/library/open-log.ts';

/**
 * The entries that `kerf slice -o jsonl` would print, without the cost of a process.
 * Take the paths from `scratch()`, which also keeps the user's configuration folder out of the test.
 */
export async function readEntries(paths, { query, since, until, ...openOptions } = {}) {
  const log = await openLog(paths, openOptions);
  try {
    const entries = [];
    for await (const entry of log.entries({ query, since, until })) entries.push(entry);
    return entries;
  } finally {
    await log.close();
  }
}
