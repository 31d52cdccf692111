import { CompositeItem } from '@floating-ui/react';
import { PanelLeft, X } from 'lucide-react';
import { CommandButton } from '../../platform/commands/command-button.tsx';
import { focusOn } from '../../platform/focus.ts';
import { ButtonGroup } from '../../ui/controls/button-group.tsx';
import { IconButton } from '../../ui/controls/icon-button.tsx';
import { PanelEdge } from '../../ui/controls/panel-edge.tsx';
import { useStore } from '../../ui/state/store.ts';
import type { TabProps } from './region.tsx';
import { sidePanel, sidePanes } from './side-panel-state.ts';
import './side-panel.css';

function close(): void {
  sidePanel.close();
  focusOn('table');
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
        <ButtonGroup
          role="tablist"
          aria-label="Side panel"
          activeIndex={sidePanes.items.indexOf(shown)}
          onNavigate={(index) => sidePanel.show(sidePanes.items[index] ?? shown)}
        >
          {sidePanes.items.map((each) => (
            <CompositeItem
              key={each.id}
              id={`side-tab-${each.id}`}
              role="tab"
              aria-selected={each === shown}
              onClick={() => sidePanel.show(each)}
              render={(tabProps) => <button {...tabProps}>{each.title}</button>}
            />
          ))}
        </ButtonGroup>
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
