import { Store } from '../../../ui/state/store.ts';

interface State {
  /** `initial`: closed, but the first click on an entry opens it. */
  status: 'initial' | 'open' | 'closed';
  width: number;
  /** While it is docked below. */
  height: number;
  /** The search and the folded nodes of the field tree carry over from entry to entry. */
  searchText: string;
  closedNodes: ReadonlySet<string>;
}

class EntryPanelState extends Store<State> {
  get isOpen(): boolean {
    return this.state.status === 'open';
  }

  show(open: boolean): void {
    this.set({ status: open ? 'open' : 'closed' });
    if (!open) this.search('');
  }

  offer(): void {
    if (this.state.status === 'initial') this.show(true);
  }

  resize(width: number): void {
    this.set({ width: Math.max(240, Math.min(width, window.innerWidth * 0.7)) });
  }

  resizeHeight(height: number): void {
    this.set({ height: Math.max(120, Math.min(height, window.innerHeight * 0.6)) });
  }

  search(searchText: string): void {
    this.set({ searchText });
  }

  toggleNode(id: string): void {
    const closedNodes = new Set(this.state.closedNodes);
    if (!closedNodes.delete(id)) closedNodes.add(id);
    this.set({ closedNodes });
  }
}

export const entryPanel = new EntryPanelState({
  status: 'initial',
  width: Math.max(300, Math.round(window.innerWidth * 0.29)),
  height: Math.round(window.innerHeight * 0.38),
  searchText: '',
  closedNodes: new Set(),
});
