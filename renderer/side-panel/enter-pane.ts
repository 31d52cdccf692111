import { focusOn } from '../app/focus.ts';
import { sidePanel } from './side-panel-state.ts';

/** Messages need more room than field values do. */
const READABLE_WIDTH = 380;

/** Opens the pane and takes the keyboard to it, or closes it if it shows already. */
export function togglePane(pane: 'patterns' | 'changes'): void {
  sidePanel.toggle(pane);
  if (!sidePanel.state.open) return focusOn('table');
  sidePanel.resize(Math.max(sidePanel.state.width, Math.min(READABLE_WIDTH, window.innerWidth / 3)));
  requestAnimationFrame(() => document.getElementById(`side-tab-${pane}`)?.focus());
}
