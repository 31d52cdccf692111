import { PanelLeft, X } from 'lucide-react';
import type { KeyboardEvent } from 'react';
import { CommandButton } from '../../platform/commands/command-button.tsx';
import { focusOn } from '../../platform/focus.ts';
import { IconButton } from '../../ui/controls/icon-button.tsx';
import { PanelEdge } from '../../ui/controls/panel-edge.tsx';
import { useStore } from '../../ui/state/store.ts';
import type { TabProps } from './region.tsx';
import { sidePanel, sidePanes } from './side-panel-state.ts';
import './side-panel.css';

const KEY_STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

function close(): void {
  sidePanel.close();
  focusOn('table');
}

function stepThroughTabs(event: KeyboardEvent<HTMLElement>, current: number): void {
  const step = KEY_STEPS[event.key];
  if (!step || event.altKey) return;
  const next = (current + step + sidePanes.items.length) % sidePanes.items.length;
  sidePanel.show(sidePanes.items[next]!);
  (event.currentTarget.children[next] as HTMLElement).focus();
}

export function SidePanel({ tab }: TabProps) {
  const { open, pane, width } = useStore(sidePanel);
  if (!open) return null;
  const shown = pane ?? sidePanes.items[0]!;
  return (
    <aside
      className="side-panel"
      aria-label="Side panel"
      style={{ width }}
      onKeyDown={({ key, defaultPrevented }) => key === 'Escape' && !defaultPrevented && close()}
    >
      <div className="side-panel-title">
        <div
          role="tablist"
          aria-label="Side panel"
          onKeyDown={(event) => stepThroughTabs(event, sidePanes.items.indexOf(shown))}
        >
          {sidePanes.items.map((each) => (
            <button
              key={each.id}
              id={`side-tab-${each.id}`}
              role="tab"
              aria-selected={each === shown}
              tabIndex={each === shown ? 0 : -1}
              onClick={() => sidePanel.show(each)}
            >
              {each.title}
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

export function SidePanelButton() {
  const open = useStore(sidePanel, (state) => state.open);
  return <CommandButton icon={PanelLeft} command="sidePanel" aria-pressed={open} />;
}
