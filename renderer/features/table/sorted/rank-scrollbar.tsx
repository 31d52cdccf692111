import { useRef, useState, type PointerEvent } from 'react';

const MIN_THUMB_SHARE = 0.06;

interface Props {
  /** The rank of the first row on screen, the number of rows there, and the number of all. */
  top: number;
  shown: number;
  total: number;
  onScroll(top: number): void;
}

/** For the pointer alone: the table's keys reach every row. */
export function RankScrollbar({ top, shown, total, onScroll }: Props) {
  const [isDragging, setDragging] = useState(false);
  /** The pointer's place within the thumb, as a share of the track. */
  const grip = useRef(0);
  if (total <= shown) return <div className="scrollbar" />;
  const size = Math.max(MIN_THUMB_SHARE, shown / total);
  const start = (top / (total - shown)) * (1 - size);

  function shareAt({ currentTarget, clientY }: PointerEvent): number {
    const track = currentTarget.getBoundingClientRect();
    return (clientY - track.top) / track.height;
  }
  const dragTo = (event: PointerEvent): void =>
    onScroll(((shareAt(event) - grip.current) / (1 - size)) * (total - shown));
  function onPointerDown(event: PointerEvent): void {
    if (event.button !== 0) return;
    event.preventDefault();
    event.currentTarget.setPointerCapture(event.pointerId);
    const within = shareAt(event) - start;
    grip.current = within >= 0 && within <= size ? within : size / 2;
    setDragging(true);
    dragTo(event);
  }

  return (
    <div className="scrollbar" aria-hidden>
      <div
        className="scrollbar-track"
        data-dragging={isDragging}
        onPointerDown={onPointerDown}
        onPointerMove={isDragging ? dragTo : undefined}
        onLostPointerCapture={() => setDragging(false)}
      >
        <div className="scrollbar-thumb" style={{ top: `${100 * start}%`, height: `${100 * size}%` }} />
      </div>
    </div>
  );
}
