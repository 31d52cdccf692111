import { Store } from '../../../ui/state/store.ts';

interface State {
  /** `initial`: closed, but the first click on an entry opens it. */
  status: 'initial' | 'open' | 'closed';
  width: number;
}

class EntryPanelState extends Store<State> {
  get isOpen(): boolean {
    return this.state.status === 'open';
  }

  show(open: boolean): void {
    this.set({ status: open ? 'open' : 'closed' });
  }

  offer(): void {
    if (this.state.status === 'initial') this.show(true);
  }

  resize(width: number): void {
    this.set({ width: Math.max(240, Math.min(width, window.innerWidth * 0.7)) });
  }
}

export const entryPanel = new EntryPanelState({
  status: 'initial',
  width: Math.max(300, Math.round(window.innerWidth * 0.27)),
});
