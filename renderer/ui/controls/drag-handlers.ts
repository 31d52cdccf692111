import type { PointerEvent } from 'react';

/** For an edge that is dragged sideways to change `width`; `growth` is -1 when dragging left widens. */
export function dragHandlers(width: number, growth: 1 | -1, onResize: (width: number) => void) {
  return {
    onPointerDown(event: PointerEvent<HTMLElement>): void {
      const { currentTarget: edge, clientX: origin } = event;
      const onMove = ({ clientX }: globalThis.PointerEvent): void => onResize(width + growth * (clientX - origin));
      event.preventDefault();
      edge.setPointerCapture(event.pointerId);
      edge.addEventListener('pointermove', onMove);
      edge.addEventListener('lostpointercapture', () => edge.removeEventListener('pointermove', onMove), {
        once: true,
      });
    },
  };
}
