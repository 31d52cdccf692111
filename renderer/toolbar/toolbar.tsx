import { ArrowLeft, ArrowRight, Hash, PanelLeft, PanelRight, Radio, Search, WrapText } from 'lucide-react';
import type { MouseEvent } from 'react';
import { focusOn } from '../app/focus.ts';
import { screenState } from '../app/screen-state.ts';
import { ColumnsMenu } from '../columns/columns-menu.tsx';
import { CommandButton } from '../controls/icon-button.tsx';
import { FilterBar } from '../filter/filter-bar.tsx';
import { JumpInput } from '../navigation/jump-input.tsx';
import { RangePicker } from '../range/range-picker.tsx';
import { SaveButtons } from '../save/save-buttons.tsx';
import { settings } from '../settings/settings.ts';
import { tooltipOf } from '../shortcuts/keys.tsx';
import { runCommand } from '../shortcuts/run-command.ts';
import { sidePanel } from '../side-panel/side-panel-state.ts';
import { useStore } from '../state/store.ts';
import type { Tab } from '../tabs/tab.ts';
import './toolbar.css';

/** After a click on a plain button, the arrow keys should still move through the log. */
function leaveKeysWithTable(event: MouseEvent): void {
  if ((event.target as Element).closest('.text-box, .popover-anchor')) return;
  event.preventDefault();
  focusOn('table');
}

export function Toolbar({ tab }: { tab: Tab }) {
  const { back, forward } = useStore(tab.navigation);
  const following = useStore(tab.follow, ({ mode }) => mode !== 'off');
  const wrap = useStore(settings, (state) => state.wrap);
  const panelOpen = useStore(screenState, ({ entryPanel }) => entryPanel === 'open');
  const sideOpen = useStore(sidePanel, ({ open }) => open);
  return (
    <div className="toolbar" onMouseDown={leaveKeysWithTable}>
      <CommandButton icon={PanelLeft} command="sidePanel" aria-pressed={sideOpen} />
      <FilterBar tab={tab} />
      <JumpInput tab={tab} />
      <div className="toolbar-group">
        <CommandButton icon={ArrowLeft} command="back" disabled={back.length === 0} />
        <CommandButton icon={ArrowRight} command="forward" disabled={forward.length === 0} />
      </div>
      <RangePicker tab={tab} />
      <button
        className="button"
        aria-label="Follow"
        aria-pressed={following}
        title={tooltipOf('follow')}
        onClick={() => runCommand('follow')}
      >
        <Radio size={14} />
        <span className="wide-only">Follow</span>
      </button>
      <SaveButtons />
      <div className="toolbar-group">
        <CommandButton icon={Search} command="find" />
        <CommandButton icon={Hash} command="goToLine" className="icon-button wide-only" />
        <CommandButton icon={WrapText} command="wrap" aria-pressed={wrap} />
        <ColumnsMenu tab={tab} />
        <CommandButton icon={PanelRight} command="entryPanel" aria-pressed={panelOpen} />
      </div>
    </div>
  );
}
