import { readdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { FolderListing } from '../../../../shared/api/model.ts';
import { isAddress } from '../../../../shared/source/source-address.ts';
import { describeFileError } from '../../io/system/file-errors.ts';
import { resolveTypedPath } from '../../io/system/window-paths.ts';
import type { AddressBrowser } from '../../sources/browse/address-browser.ts';
import type { Handlers } from './handlers.ts';
import type { Session } from './session.ts';

const MAX_ITEMS = 5000;

async function listLocalFolder(typed: string): Promise<FolderListing> {
  const path = resolveTypedPath(typed);
  const names = await readdir(path).catch((error: unknown) => Promise.reject(describeFileError(error, 'read', path)));
  const byName = new Intl.Collator('en', { numeric: true }).compare;
  const described = names
    .sort(byName)
    .slice(0, MAX_ITEMS)
    .map(async (name) => {
      const stats = await stat(join(path, name)).catch(() => null);
      return stats
        ? [{ name, path: join(path, name), folder: stats.isDirectory(), bytes: stats.size, modified: stats.mtimeMs }]
        : [];
    });
  const items = (await Promise.all(described)).flat().sort((a, b) => Number(b.folder) - Number(a.folder));
  return { path, parent: dirname(path) === path ? null : dirname(path), items };
}

export function folderHandlers(session: Session) {
  let browser: AddressBrowser | undefined;
  return {
    async listFolder({ path = '.' }, { signal }) {
      if (!isAddress(path)) return listLocalFolder(path);
      const { AddressBrowser } = await import('../../sources/browse/address-browser.ts');
      if (!browser) session.closed.addEventListener('abort', () => browser?.close());
      return (browser ??= new AddressBrowser()).list(path, signal);
    },
  } satisfies Partial<Handlers>;
}
