import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';

/** A scan reads the query and the range but not the bookmarks, so it may count entries that the table hides. */
export function BookmarksCaveat({ tab }: TabProps) {
  const isOnlyBookmarks = useStore(tab.view, ({ bookmarked }) => bookmarked);
  return isOnlyBookmarks && <p className="pattern-note scan-caveat">Entries without a bookmark are counted too.</p>;
}

export function WithinQuery({ query }: { query: string }) {
  if (query === '') return null;
  return (
    <p className="ellipsis" title={query}>
      Within <code>{query}</code>
    </p>
  );
}
