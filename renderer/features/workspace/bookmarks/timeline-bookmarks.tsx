import { Bookmark } from 'lucide-react';
import { focusOn } from '../../../platform/focus.ts';
import { useStore } from '../../../ui/state/store.ts';
import { shareOf } from '../../analysis/timeline/spans.ts';
import type { AxisProps } from '../../analysis/timeline/timeline.tsx';
import { bookmarksOf } from './bookmarks.ts';
import { openBookmark } from './open-bookmark.ts';

/** They are no tab stops, as there may be hundreds: the keyboard has Next bookmark. */
export function TimelineBookmarks({ tab, span }: AxisProps) {
  const list = useStore(bookmarksOf(tab), (state) => state.list);
  return list.map((bookmark) => {
    const { id, anchor, note, excerpt } = bookmark;
    if (anchor.time === null || anchor.time < span.from || anchor.time >= span.until) return null;
    const label = `Bookmark: ${note || excerpt}`;
    function open(): void {
      void openBookmark(tab, bookmark);
      focusOn('table');
    }
    return (
      <button
        key={id}
        className="timeline-bookmark"
        style={{ left: `${100 * shareOf(span, anchor.time)}%` }}
        tabIndex={-1}
        aria-label={label}
        title={label}
        onClick={open}
      >
        <Bookmark size={12} />
      </button>
    );
  });
}
