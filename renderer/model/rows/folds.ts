import { Store } from '../../ui/state/store.ts';
import type { PlacedRow } from './row-window.ts';

/** Which entries show all their lines. */
export class Folds extends Store<{ unfolded: ReadonlySet<string> }> {
  constructor() {
    super({ unfolded: new Set() });
  }

  isUnfolded(row: PlacedRow): boolean {
    return this.state.unfolded.has(row.key);
  }

  /** Returns whether that changed anything. */
  unfold(row: PlacedRow, shouldUnfold: boolean): boolean {
    if (row.lineCount < 2 || shouldUnfold === this.isUnfolded(row)) return false;
    const unfolded = new Set(this.state.unfolded);
    if (!unfolded.delete(row.key)) unfolded.add(row.key);
    this.set({ unfolded });
    return true;
  }

  clear(): void {
    this.set({ unfolded: new Set() });
  }
}
