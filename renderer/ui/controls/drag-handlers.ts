import type { PointerEvent } from 'react';

/** For an edge that is dragged along `axis` to change `width`; `growth` is -1 when dragging left or up enlarges. */
export function dragHandlers(
  width: number,
  growth: 1 | -1,
  onResize: (width: number) => void,
  axis: 'clientX' | 'clientY' = 'clientX',
) {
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
