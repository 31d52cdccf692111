import { join } from 'node:path';

/**
 * Left alone, the bundler makes a chunk for each combination of importers, and a small command loads sixty of them.
 * Each group here is one chunk of all that its modules import and no earlier group holds. They are in the order of
 * loading: a command starts its threads, then loads what those load too, then what opens a log.
 */
const GROUPS = {
  threads: [
    'electron/cli/kerf.ts',
    'electron/engine/api/log/shared-pool.ts',
    'electron/engine/core/scan/read-ahead-search.ts',
  ],
  reading: [
    'electron/engine/core/pool/serve-tasks.ts',
    'electron/engine/core/index/index-task.ts',
    'electron/engine/core/scan/scan-tasks.ts',
  ],
  opening: [
    'electron/engine/api/export/slice-export.ts',
    'electron/engine/api/log/opened-log.ts',
    'electron/engine/api/log/info.ts',
  ],
};

/** Workers load the groups, and have no use for the command line's own code. */
const COMMAND_LINE = /[\\/](?:electron[\\/]cli|commander)[\\/]/;

function importedBy(roots, context) {
  const ids = new Set(roots);
  for (const id of ids) {
    const module = context.getModuleInfo(id);
    if (!module && roots.includes(id)) throw new Error(`${id} is named in start-up-chunks.mjs but not bundled.`);
    for (const imported of module?.importedIds ?? []) ids.add(imported);
  }
  return ids;
}

/** The bundler's `codeSplitting.groups`. */
export function startUpChunks(root) {
  return Object.entries(GROUPS).map(([name, paths]) => {
    const roots = paths.map((path) => join(root, path));
    let members;
    const chunkOf = (id, context) => {
      members ??= importedBy(roots, context);
      return members.has(id) && !COMMAND_LINE.test(id) ? name : null;
    };
    return { debugName: name, name: chunkOf };
  });
}
