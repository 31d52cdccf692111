import { flushSync } from 'react-dom';
import { sidePanel, type PaneName } from './side-panel-state.ts';

/** Messages need more room than field values do. */
const READABLE_WIDTH = 380;

/** Shows the pane and takes the keyboard to it. */
export function enterPane(pane: PaneName): void {
  flushSync(() => sidePanel.show(pane));
  if (pane !== 'fields')
    sidePanel.resize(Math.max(sidePanel.state.width, Math.min(READABLE_WIDTH, window.innerWidth / 3)));
  document.getElementById(`side-tab-${pane}`)?.focus();
}

export function togglePane(pane: PaneName): void {
  if (sidePanel.state.open && sidePanel.state.pane === pane) sidePanel.close();
  else enterPane(pane);
}
