import type { KeyboardEvent, PointerEvent } from 'react';
import { directionOf, dragHandlers } from './drag-handlers.ts';
import './splitter.css';

const KEY_STEP = 0.05;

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
  const axis = orientation === 'horizontal' ? 'clientY' : 'clientX';
  function onPointerDown(event: PointerEvent<HTMLElement>): void {
    const { width, height } = event.currentTarget.parentElement!.getBoundingClientRect();
    const whole = orientation === 'horizontal' ? height : width;
    dragHandlers(share * whole, -1, (size) => onResize(size / whole), axis).onPointerDown(event);
  }
  function onKeyDown({ key }: KeyboardEvent): void {
    const direction = directionOf(key, axis);
    if (direction !== 0) onResize(share - direction * KEY_STEP);
  }
  return (
    <div
      className="splitter"
      role="separator"
      aria-label={label}
      aria-orientation={orientation}
      aria-valuenow={Math.round(share * 100)}
      tabIndex={0}
      {...{ onPointerDown, onKeyDown }}
    />
  );
}
