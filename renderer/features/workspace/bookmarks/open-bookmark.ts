import type { LocatedBookmark } from '../../../../shared/api/workspace-model.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { tabs } from '../../../model/tabs/tabs.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { runTask, notify } from '../../../platform/stores/notices.ts';
import { bookmarksOf } from './bookmarks.ts';

/** Goes to a bookmark's entry, in a tab of its own if that has been rotated away. */
export async function openBookmark(tab: Tab, { id, anchor, place: location }: LocatedBookmark): Promise<void> {
  if (location.kind === 'here') return bookmarksOf(tab).goTo(id, location.position);
  if (location.kind === 'gone') return notify('That entry is no longer in the log or its rotations.');
  const holder = location.kind === 'rotated' ? await tabs.openMerged({ paths: location.paths }) : tab;
  if (!holder) return;
  await runTask('Looking for the bookmarked entry', async (options) => {
    const position = await engine.call('findAnchor', { log: holder.id, anchor }, options);
    if (position) await bookmarksOf(holder).goTo(id, position);
    else notify(`That entry is gone: it is not in ${holder.log.state.name}.`);
  });
}
