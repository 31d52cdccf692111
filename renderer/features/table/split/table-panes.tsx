import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useActivePane } from '../../../model/tab/split.ts';
import { sideBySide } from '../../../model/tabs/side-by-side.ts';
import { focusOn } from '../../../platform/focus.ts';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { Splitter } from '../../../ui/controls/splitter.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { writeCount } from '../../../ui/text/write-number.ts';
import { Contents, type TabProps } from '../../layout/region.tsx';
import { paneLayers } from '../../layout/regions.tsx';
import { LogTable } from '../grid/log-table.tsx';
import './split.css';

function Pane({ tab, label, share, children }: TabProps & { label: string; share: number; children?: ReactNode }) {
  const isActive = useActivePane(tab) === tab;
  const activate = (): void => {
    tab.split.activate(tab);
    sideBySide.lead(tab);
  };
  return (
    <div
      className="table-pane"
      data-inactive={!isActive || undefined}
      style={{ flexGrow: share }}
      onPointerDownCapture={activate}
      onFocus={activate}
      onKeyDownCapture={activate}
      onWheelCapture={() => sideBySide.lead(tab)}
    >
      {children}
      <LogTable tab={tab} label={label} />
      <Contents of={paneLayers} tab={tab} />
    </div>
  );
}

function MatchesTitle({ tab }: TabProps) {
  const { query, range, grouping, bookmarked, scan } = useStore(tab.view);
  const count = scan && writeCount(scan.matches) + (scan.scanned < 1 ? ' so far' : '');
  const close = (): void => {
    tab.split.close();
    focusOn('table');
  };
  return (
    <div className="pane-title">
      <strong>Matches</strong>
      <span className="muted ellipsis">
        {query || range || grouping || bookmarked ? count : 'Type a filter to list its matches here.'}
      </span>
      <IconButton icon={X} label="Close the matches" onClick={close} />
    </div>
  );
}

/** The tab's table, and in a split view the whole log above it. */
export function TablePanes({ tab }: TabProps) {
  const { wholeLog, share } = useStore(tab.split);
  return (
    <div className="table-panes">
      {wholeLog && <Pane tab={wholeLog} label="Log entries" share={1 - share} />}
      {wholeLog && (
        <Splitter
          label="Height of the matches"
          orientation="horizontal"
          share={share}
          onResize={(next) => tab.split.resize(next)}
        />
      )}
      <Pane
        key={wholeLog ? 'matches' : 'alone'}
        tab={tab}
        label={wholeLog ? 'Matches' : 'Log entries'}
        share={wholeLog ? share : 1}
      >
        {wholeLog && <MatchesTitle tab={tab} />}
      </Pane>
    </div>
  );
}
