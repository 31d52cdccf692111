import { Store, useStore } from '../state/store.ts';

const shown = new Store<{ overlay: Overlay | null }>({ overlay: null });

/** The element that had the focus before the first of a series of overlays opened. */
let opener: HTMLElement | null = null;

/** A ref to where a closing popover sends the focus: nowhere if another overlay has replaced it. */
export const focusAfterClosing = {
  get current(): HTMLElement | null {
    return shown.state.overlay ? null : opener;
  },
};

/** Whether a dialog or popover is open. One is open at a time, so showing one hides the other. */
export class Overlay {
  show(): void {
    if (!shown.state.overlay) opener = document.querySelector(':focus');
    shown.api.setState({ overlay: this });
  }

  /** Does nothing if another overlay has replaced this one. */
  hide(): void {
    if (shown.state.overlay === this) shown.api.setState({ overlay: null });
  }

  toggle(): void {
    if (shown.state.overlay === this) this.hide();
    else this.show();
  }
}

export const useIsOpen = (overlay: Overlay): boolean => useStore(shown, (state) => state.overlay === overlay);
