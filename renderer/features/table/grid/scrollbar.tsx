import { memo, type RefObject } from 'react';
import type { Tab } from '../../../model/tab/tab.ts';
import { Contents } from '../../layout/region.tsx';
import { scrollbarMarks } from './scrollbar-marks.tsx';
import { handleWheel } from './table-pointer.ts';
import { useScrollbar } from './use-scrollbar.ts';
import './scrollbar.css';

/** The scrollbar is drawn again at each frame of scrolling, and its marks need not be. */
const Marks = memo(function Marks({ tab }: { tab: Tab }) {
  return <Contents of={scrollbarMarks} tab={tab} />;
});

interface Props {
  tab: Tab;
  gridId: string;
  scroller: RefObject<HTMLElement | null>;
}

export function Scrollbar({ tab, gridId, scroller }: Props) {
  const { fraction, size, top, height, needed, dragging, handlers } = useScrollbar(tab, scroller);
  return (
    <div className="scrollbar">
      {needed && (
        <div
          className="scrollbar-track"
          role="scrollbar"
          aria-label="Position in the log"
          aria-controls={gridId}
          aria-valuenow={Math.round(fraction * 100)}
          data-dragging={dragging}
          style={{ height }}
          onWheel={({ deltaY }) => {
            handleWheel(tab, deltaY);
            scroller.current?.scrollBy({ top: deltaY });
          }}
          {...handlers}
        >
          <Marks tab={tab} />
          <div className="scrollbar-thumb" style={{ height: size, translate: `0 ${top}px` }} />
        </div>
      )}
    </div>
  );
}
