import { Store, useStore } from '../state/store.ts';

const shown = new Store<{ overlay: Overlay | null }>({ overlay: null });

/** Whether a dialog or popover is open. One is open at a time, so showing one hides the other. */
export class Overlay {
  show(): void {
    shown.api.setState({ overlay: this });
  }

  /** Leaves alone another overlay that has taken its place. */
  hide(): void {
    if (shown.state.overlay === this) shown.api.setState({ overlay: null });
  }

  toggle(): void {
    shown.api.setState({ overlay: shown.state.overlay === this ? null : this });
  }
}

export const useIsOpen = (overlay: Overlay): boolean => useStore(shown, (state) => state.overlay === overlay);
