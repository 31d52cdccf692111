import type { TimeSpan } from '../../../../shared/stats/time-grid.ts';
import { perTab } from '../../../model/tab/per-tab.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { Store } from '../../../ui/state/store.ts';

class TimelineStrip extends Store<{ shown: boolean }> {
  toggle(): void {
    this.set({ shown: !this.state.shown });
  }
}

export const timelineStrip = new TimelineStrip({ shown: true });

interface ZoomState {
  /** Null shows the whole log, and widens as it grows. */
  span: TimeSpan | null;
  /** Whether the timeline zoomed automatically to show a range; if so, it zooms out when the range is removed. */
  forRange: boolean;
}

class Zoom extends Store<ZoomState> {
  constructor(tab: Tab) {
    super({ span: null, forRange: false });
    tab.log.subscribe((log, before) => log.generation !== before.generation && this.show(null));
  }

  show(span: TimeSpan | null, forRange = false): void {
    this.set({ span, forRange });
  }
}

export const zoomOf = perTab((tab) => new Zoom(tab));
