import type { ComponentType } from 'react';
import { flushSync } from 'react-dom';
import { Registry } from '../../platform/registry.ts';
import { Store } from '../../ui/state/store.ts';
import type { TabProps } from './region.tsx';

/** One tab of the side panel. */
export interface Pane {
  id: string;
  title: string;
  /** Mounted only while it shows. It fills a column, and scrolls what needs scrolling itself. */
  Body: ComponentType<TabProps>;
  /** Whether it lists messages, which need more width than field values. */
  isWide: boolean;
}

export const sidePanes = new Registry<Pane>();

interface State {
  open: boolean;
  /** Null until one is chosen, which shows the first. */
  pane: Pane | null;
  width: number;
}

const MIN_WIDTH = 240;

class SidePanelState extends Store<State> {
  show(pane: Pane): void {
    this.set({ open: true, pane });
  }

  close(): void {
    this.set({ open: false });
  }

  toggle(): void {
    this.set({ open: !this.state.open });
  }

  resize(width: number): void {
    this.set({ width: Math.max(MIN_WIDTH, Math.min(width, window.innerWidth * 0.6)) });
  }
}

export const sidePanel = new SidePanelState({ open: false, pane: null, width: 344 });

const READABLE_WIDTH = 380;

/** Shows the pane and focuses it. */
export function enterPane(pane: Pane): void {
  flushSync(() => sidePanel.show(pane));
  if (pane.isWide) sidePanel.resize(Math.max(sidePanel.state.width, Math.min(READABLE_WIDTH, window.innerWidth / 3)));
  document.getElementById(`side-tab-${pane.id}`)?.focus();
}

export function togglePane(pane: Pane): void {
  if (sidePanel.state.open && sidePanel.state.pane === pane) sidePanel.close();
  else enterPane(pane);
}
