import type { FactName } from '../reading/facts.ts';
import { Store } from '../state/store.ts';

/** What floats above the window. One shows at a time. */
export type Overlay =
  | 'open'
  | 'merge'
  | 'command'
  | 'listen'
  | 'sendTo'
  | 'sources'
  | 'shortcuts'
  | 'line'
  | 'group'
  | 'extract'
  | 'save'
  | 'export'
  | 'palette'
  | 'highlights'
  | 'queries'
  | 'range'
  | 'columns'
  | 'warnings'
  | 'newAlert'
  | 'alerts'
  | FactName
  | 'displayZone'
  | 'formatEditor';

interface State {
  overlay: Overlay | null;
  /** `unasked`: closed, but the first click on an entry opens it. */
  entryPanel: 'unasked' | 'open' | 'closed';
  entryPanelWidth: number;
  dropping: boolean;
  /** Whether logs named at the start are still opening. The welcome screen would only flash by. */
  launching: boolean;
  connected: boolean;
}

/** The parts of the window's state that belong to no tab. */
class ScreenState extends Store<State> {
  show(overlay: Overlay): void {
    this.set({ overlay });
  }

  hide(overlay: Overlay): void {
    if (this.state.overlay === overlay) this.set({ overlay: null });
  }

  toggle(overlay: Overlay): void {
    this.set({ overlay: this.state.overlay === overlay ? null : overlay });
  }

  showEntryPanel(open: boolean): void {
    this.set({ entryPanel: open ? 'open' : 'closed' });
  }

  offerEntryPanel(): void {
    if (this.state.entryPanel === 'unasked') this.showEntryPanel(true);
  }

  resizeEntryPanel(width: number): void {
    this.set({ entryPanelWidth: Math.max(240, Math.min(width, window.innerWidth * 0.7)) });
  }

  setDropping(dropping: boolean): void {
    this.set({ dropping });
  }

  setLaunching(launching: boolean): void {
    this.set({ launching });
  }

  disconnect(): void {
    this.set({ connected: false });
  }
}

export const screenState = new ScreenState({
  overlay: null,
  entryPanel: 'unasked',
  entryPanelWidth: Math.max(300, Math.round(window.innerWidth * 0.27)),
  dropping: false,
  launching: false,
  connected: true,
});
