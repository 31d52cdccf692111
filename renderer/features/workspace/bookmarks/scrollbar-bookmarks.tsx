import { useMemo } from 'react';
import { focusOn } from '../../../platform/focus.ts';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import { BookmarkLane } from '../../table/grid/scrollbar-marks.tsx';
import { bookmarksOf } from './bookmarks.ts';

export function ScrollbarBookmarks({ tab }: TabProps) {
  const list = useStore(bookmarksOf(tab), (state) => state.list);
  const here = useMemo(
    () => list.flatMap(({ id, place }) => (place.kind === 'here' ? [{ id, ...place }] : [])),
    [list],
  );
  const positions = useMemo(() => here.map(({ position }) => position), [here]);
  function goTo(index: number): void {
    focusOn('table');
    void bookmarksOf(tab).goTo(here[index]!.id, positions[index]!);
  }
  return here.length > 0 && <BookmarkLane tab={tab} positions={positions} onChoose={goTo} />;
}
