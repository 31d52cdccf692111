import type { TimeSpan } from '../../shared/stats/time-grid.ts';
import { Store } from '../state/store.ts';

class TimelineStrip extends Store<{ shown: boolean }> {
  toggle(): void {
    this.set({ shown: !this.state.shown });
  }
}

export const timelineStrip = new TimelineStrip({ shown: true });

interface ZoomState {
  /** Null shows the whole log, and widens as it grows. */
  span: TimeSpan | null;
  /** Whether the timeline went there by itself, to show a range; it then comes back when the range goes. */
  forRange: boolean;
}

export class Zoom extends Store<ZoomState> {
  constructor() {
    super({ span: null, forRange: false });
  }

  show(span: TimeSpan | null, forRange = false): void {
    this.set({ span, forRange });
  }
}
