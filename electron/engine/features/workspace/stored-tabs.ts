import * as z from 'zod/mini';
import { tabKey, type EntryAnchor, type StoredTab, type TabContent } from '../../../../shared/api/workspace-model.ts';
import { storableSource } from '../../../../shared/source/remote-address.ts';
import { statsAt } from '../../io/system/file-identity.ts';
import { StoredFile } from '../../io/system/stored-file.ts';
import { isDroppedCopy, resolveTypedPath } from '../../io/system/window-paths.ts';
import { isPipeCopy } from '../../sources/streams/pipe-copy.ts';
import { ANCHOR } from './anchor-schema.ts';
import { COLUMNS } from './stored-layouts.ts';
import { upsert } from './workspace-file.ts';

const MAX_CLOSED = 100;

const texts = z.array(z.string());
const bound = z.nullable(z.number());

const TAB = z.object({
  name: z.string(),
  files: z.object({ paths: texts, include: z.optional(texts), exclude: z.optional(texts) }),
  commands: texts,
  hasStreams: z.boolean(),
  // What else a view has is checked when it is opened.
  view: z.looseObject({ query: z.string(), range: z.nullable(z.object({ from: bound, until: bound })) }),
  hidden: texts,
  columns: COLUMNS,
  split: z.optional(z.object({ isOpen: z.boolean(), share: z.number() })),
  pair: z.optional(
    z.object({ other: z.string(), isLeft: z.boolean(), scrollsTogether: z.boolean(), share: z.number() }),
  ),
  disabledTerms: z.optional(z.array(z.object({ term: z.string(), index: z.number() }))),
  follows: z.boolean(),
  top: z.number(),
  isOpen: z.boolean(),
  anchor: z.nullable(ANCHOR),
});

type Tabs = { tabs: StoredTab[]; active: string | null };

const file = new StoredFile<Tabs>(
  'tabs.json',
  1,
  z.object({ tabs: z.prefault(z.array(TAB), []), active: z.prefault(z.nullable(z.string()), null) }),
);

/** A temporary copy of a dropped file or a pipe is deleted when Kerf exits, so its tab is dropped silently. */
const isExpired = ({ files }: StoredTab): boolean =>
  files.paths.some((path) => (isDroppedCopy(path) || isPipeCopy(path)) && !statsAt(path));

/** The next run may start in another folder. A URL's secrets are not stored. */
const resolved = <Tab extends Pick<TabContent, 'files'>>(tab: Tab): Tab => ({
  ...tab,
  files: { ...tab.files, paths: tab.files.paths.map(resolveTypedPath).map(storableSource) },
});

export function readTabs(): Tabs {
  const { tabs, active } = file.read();
  return { tabs: tabs.filter((tab) => !isExpired(tab)), active };
}

export function storeTab(content: TabContent, anchor: EntryAnchor | undefined, isActive: boolean): void {
  const tab = resolved(content);
  const key = tabKey(tab);
  const isSame = (other: StoredTab): boolean => tabKey(other) === key;
  file.change(({ tabs, active }) => {
    const kept = tabs.filter((other) => !isExpired(other) && (other.isOpen || !isSame(other)));
    const stored = { ...tab, isOpen: true, anchor: anchor ?? kept.find(isSame)?.anchor ?? null };
    return { tabs: upsert(kept, stored, isSame), active: isActive ? key : active };
  });
}

export function storeTabClosed(request: Pick<TabContent, 'files' | 'commands'>): void {
  const key = tabKey(resolved(request));
  file.change(({ tabs, active }) => {
    const others = tabs.filter((tab) => tabKey(tab) !== key);
    const closed = tabs
      .filter((tab) => tabKey(tab) === key && tab.columns.length > 0)
      .map((tab) => ({ ...tab, isOpen: false, anchor: null }));
    const allClosed = [...others.filter(({ isOpen }) => !isOpen), ...closed].slice(-MAX_CLOSED);
    return { tabs: [...allClosed, ...others.filter(({ isOpen }) => isOpen)], active };
  });
}
