import type { PointerEvent } from 'react';

type Axis = 'clientX' | 'clientY';

/** For an edge that is dragged along `axis` to change `width`; `growth` is -1 when dragging left or up enlarges. */
export function dragHandlers(width: number, growth: 1 | -1, onResize: (width: number) => void, axis: Axis = 'clientX') {
  return {
    onPointerDown(event: PointerEvent<HTMLElement>): void {
      const { currentTarget: edge, [axis]: origin } = event;
      const onMove = (move: globalThis.PointerEvent): void => onResize(width + growth * (move[axis] - origin));
      event.preventDefault();
      edge.setPointerCapture(event.pointerId);
      edge.addEventListener('pointermove', onMove);
      edge.addEventListener('lostpointercapture', () => edge.removeEventListener('pointermove', onMove), {
        once: true,
      });
    },
  };
}

const KEY_DIRECTIONS: Record<Axis, Record<string, number>> = {
  clientX: { ArrowLeft: -1, ArrowRight: 1 },
  clientY: { ArrowUp: -1, ArrowDown: 1 },
};

/** 1 for the arrow key that moves an edge along `axis`, -1 for the one that moves it back, and 0 for other keys. */
export const directionOf = (key: string, axis: Axis): number => KEY_DIRECTIONS[axis][key] ?? 0;
