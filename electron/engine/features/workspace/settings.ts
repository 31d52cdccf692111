import * as z from 'zod/mini';
import { DEFAULT_FONT_SIZE } from '../../../../shared/api/font-size.ts';
import type { Settings } from '../../../../shared/api/model.ts';
import { storableSource } from '../../../../shared/source/remote-address.ts';
import { isPipeCopy } from '../../sources/streams/pipe-copy.ts';
import { isDroppedCopy } from '../../io/system/window-paths.ts';
import { StoredFile } from '../../io/system/stored-file.ts';

const MAX_RECENT_PATHS = 12;
const MAX_QUERIES = 50;

const file = new StoredFile<Settings>(
  'settings.json',
  1,
  z.object({
    theme: z.prefault(z.enum(['system', 'light', 'dark']), 'system'),
    wrap: z.prefault(z.boolean(), false),
    fontSize: z.prefault(z.number(), DEFAULT_FONT_SIZE),
    entryDock: z.prefault(z.enum(['right', 'below']), 'right'),
    displayZone: z.prefault(z.nullable(z.string()), null),
    recentPaths: z.prefault(z.array(z.string()), []),
    queryHistory: z.prefault(z.array(z.string()), []),
    sqlHistory: z.optional(z.array(z.string())),
    recentCommands: z.prefault(z.array(z.string()), []),
  }),
);

export const readSettings = (): Settings => file.read();

export function changeSettings(changes: Partial<Settings>): Settings {
  return file.tryChange((stored) => {
    const settings = { ...stored, ...changes };
    return { ...settings, queryHistory: settings.queryHistory.slice(0, MAX_QUERIES) };
  });
}

export function rememberPaths(paths: readonly string[]): void {
  // A file dropped on a browser is a copy that goes when the server stops, and so is a pipe's.
  // A URL is of no use without its secrets.
  const lasting = paths.filter((path) => !isDroppedCopy(path) && !isPipeCopy(path) && storableSource(path) === path);
  file.tryChange((stored) => ({
    ...stored,
    recentPaths: [...new Set([...lasting, ...stored.recentPaths])].slice(0, MAX_RECENT_PATHS),
  }));
}
