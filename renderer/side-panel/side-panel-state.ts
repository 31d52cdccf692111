import { Store } from '../state/store.ts';

export type PaneName = 'fields' | 'patterns' | 'changes' | 'bookmarks';

interface State {
  open: boolean;
  pane: PaneName;
  width: number;
}

const LEAST_WIDTH = 240;

class SidePanelState extends Store<State> {
  show(pane: PaneName): void {
    this.set({ open: true, pane });
  }

  close(): void {
    this.set({ open: false });
  }

  toggle(): void {
    this.set({ open: !this.state.open });
  }

  resize(width: number): void {
    this.set({ width: Math.max(LEAST_WIDTH, Math.min(width, window.innerWidth * 0.6)) });
  }
}

export const sidePanel = new SidePanelState({ open: false, pane: 'fields', width: 344 });
