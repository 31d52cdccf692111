import type { KeyboardEvent, PointerEvent } from 'react';
import './splitter.css';

const KEY_STEP = 0.05;
const KEY_DIRECTIONS = {
  horizontal: { ArrowUp: 1, ArrowDown: -1 },
  vertical: { ArrowLeft: 1, ArrowRight: -1 },
} as Record<Props['orientation'], Record<string, number>>;

interface Props {
  label: string;
  /** Of the line itself: a horizontal one has a pane above and a pane below. */
  orientation: 'horizontal' | 'vertical';
  /** The share of the parent element that lies after the line. */
  share: number;
  onResize(share: number): void;
}

/** The line between two panes that fill its parent, moved by dragging or with the arrow keys. */
export function Splitter({ label, orientation, share, onResize }: Props) {
  function onPointerDown(event: PointerEvent): void {
    event.preventDefault();
    event.currentTarget.setPointerCapture(event.pointerId);
  }
  function onPointerMove({ currentTarget, pointerId, clientX, clientY }: PointerEvent): void {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const { right, bottom, width, height } = currentTarget.parentElement!.getBoundingClientRect();
    onResize(orientation === 'horizontal' ? (bottom - clientY) / height : (right - clientX) / width);
  }
  function onKeyDown({ key }: KeyboardEvent): void {
    const direction = KEY_DIRECTIONS[orientation][key];
    if (direction) onResize(share + direction * KEY_STEP);
  }
  return (
    <div
      className="splitter"
      role="separator"
      aria-label={label}
      aria-orientation={orientation}
      aria-valuenow={Math.round(share * 100)}
      tabIndex={0}
      {...{ onPointerDown, onPointerMove, onKeyDown }}
    />
  );
}
