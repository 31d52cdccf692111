import { Store } from '../../ui/state/store.ts';
import type { PlacedRow } from './row-window.ts';

interface State {
  /** Whether entries are unfolded unless the user folds them. */
  all: boolean;
  /** The keys of the entries that differ from that. */
  exceptions: ReadonlySet<string>;
  unfolded: { has(key: string): boolean };
}

const stateOf = (all: boolean, exceptions: ReadonlySet<string> = new Set()): State => ({
  all,
  exceptions,
  unfolded: { has: (key) => all !== exceptions.has(key) },
});

/** Which entries show all their lines. */
export class Folds extends Store<State> {
  constructor() {
    super(stateOf(false));
  }

  isUnfolded(row: PlacedRow): boolean {
    return this.state.unfolded.has(row.key);
  }

  /** Returns whether that changed anything. */
  unfold(row: PlacedRow, shouldUnfold: boolean): boolean {
    if (row.lineCount < 2 || shouldUnfold === this.isUnfolded(row)) return false;
    const exceptions = new Set(this.state.exceptions);
    if (!exceptions.delete(row.key)) exceptions.add(row.key);
    this.set(stateOf(this.state.all, exceptions));
    return true;
  }

  /** Applies to the entries that are not loaded yet too. */
  unfoldAll(shouldUnfold: boolean): void {
    this.set(stateOf(shouldUnfold));
  }

  clear(): void {
    this.unfoldAll(this.state.all);
  }
}
