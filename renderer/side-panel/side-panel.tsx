import { X } from 'lucide-react';
import type { KeyboardEvent } from 'react';
import { focusOn } from '../app/focus.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { PanelEdge } from '../controls/panel-edge.tsx';
import { useStore } from '../state/store.ts';
import type { Tab } from '../tabs/tab.ts';
import { PANES } from './panes.ts';
import { sidePanel } from './side-panel-state.ts';
import './side-panel.css';

const KEY_STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

function close(): void {
  sidePanel.close();
  focusOn('table');
}

function stepThroughTabs(event: KeyboardEvent<HTMLElement>, current: number): void {
  const step = KEY_STEPS[event.key];
  if (!step || event.altKey) return;
  const next = (current + step + PANES.length) % PANES.length;
  sidePanel.show(PANES[next]!.id);
  (event.currentTarget.children[next] as HTMLElement).focus();
}

export function SidePanel({ tab }: { tab: Tab }) {
  const { open, pane, width } = useStore(sidePanel);
  if (!open) return null;
  const shown = PANES.find(({ id }) => id === pane)!;
  return (
    <aside
      className="side-panel"
      aria-label="Side panel"
      style={{ width }}
      onKeyDown={({ key, defaultPrevented }) => key === 'Escape' && !defaultPrevented && close()}
    >
      <div className="side-panel-title">
        <div role="tablist" aria-label="Side panel" onKeyDown={(event) => stepThroughTabs(event, PANES.indexOf(shown))}>
          {PANES.map(({ id, title }) => (
            <button
              key={id}
              id={`side-tab-${id}`}
              role="tab"
              aria-selected={id === shown.id}
              tabIndex={id === shown.id ? 0 : -1}
              onClick={() => sidePanel.show(id)}
            >
              {title}
            </button>
          ))}
        </div>
        <IconButton icon={X} label="Close the side panel" onClick={close} />
      </div>
      <div className="side-panel-body" role="tabpanel" aria-labelledby={`side-tab-${shown.id}`}>
        <shown.Body tab={tab} />
      </div>
      <PanelEdge
        label="Width of the side panel"
        side="right"
        width={width}
        onResize={(next) => sidePanel.resize(next)}
      />
    </aside>
  );
}
