import { useLayoutEffect, useRef } from 'react';
import type { Timeline } from '../../../../shared/api/stats-model.ts';
import type { TimeSpan } from '../../../../shared/stats/time-grid.ts';
import { settings } from '../../../platform/stores/settings.ts';
import { drawBars } from './draw-bars.ts';

/** Keeps a canvas drawn with the counts, through changes of its size and of the theme. */
export function useBars(timeline: Timeline, { from, until }: TimeSpan) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const draw = (): void => void (canvas.current && drawBars(canvas.current, timeline, { from, until }));
    const scheme = matchMedia('(prefers-color-scheme: dark)');
    // The observer also reports the initial size, before the first paint.
    const observer = new ResizeObserver(draw);
    observer.observe(canvas.current!);
    scheme.addEventListener('change', draw);
    const stopListening = settings.subscribe(({ theme }, before) => theme !== before.theme && draw());
    return () => {
      observer.disconnect();
      scheme.removeEventListener('change', draw);
      stopListening();
    };
  }, [timeline, from, until]);
  return canvas;
}
