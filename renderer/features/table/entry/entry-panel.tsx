import { Copy, PanelBottom, PanelRight, Search, X } from 'lucide-react';
import { useDeferredValue, type KeyboardEvent } from 'react';
import type { EntryDetail } from '../../../../shared/api/model.ts';
import { colourOf } from '../../../model/log/log-state.ts';
import { writeOffset, writeTime } from '../../../model/log/write-time.ts';
import { CommandButton } from '../../../platform/commands/command-button.tsx';
import { focusOn } from '../../../platform/focus.ts';
import { displayZone } from '../../../platform/stores/display-zone.ts';
import { settings } from '../../../platform/stores/settings.ts';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { PanelEdge } from '../../../ui/controls/panel-edge.tsx';
import { TextInput } from '../../../ui/controls/text-input.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { writeCount } from '../../../ui/text/write-number.ts';
import { Contents, Region, type TabProps } from '../../layout/region.tsx';
import { copyValue } from './copy-value.ts';
import { EntryBody } from './entry-body.tsx';
import { entryPanel } from './entry-panel-state.ts';
import { useEntry } from './use-entry.ts';
import './entry.css';

/** In the panel's title, while an entry is selected. */
export const entryButtons = new Region();

function close(): void {
  entryPanel.show(false);
  focusOn('table');
}

function Origin({ tab, entry }: TabProps & { entry: EntryDetail }) {
  const source = useStore(tab.log, ({ sources }) => sources[entry.source]);
  const isMerged = useStore(tab.log, ({ sets }) => sets.length > 1);
  return (
    <>
      <span
        className="entry-source ellipsis"
        title={source?.path}
        data-colour={source && isMerged ? colourOf(source.set) : undefined}
      >
        {source?.name}
      </span>
      {entry.line !== null && <span className="muted">line {writeCount(entry.line)}</span>}
    </>
  );
}

function Time({ time }: { time: number }) {
  const zone = useStore(displayZone);
  const text = `${writeTime(time, zone)} ${writeOffset(time, zone)}`;
  return (
    <div className="entry-time">
      <span className="mono">{text}</span>
      <IconButton icon={Copy} label="Copy the time" onClick={() => copyValue('the time', text)} />
    </div>
  );
}

function SearchBox({ text }: { text: string }) {
  function clearOnEscape(event: KeyboardEvent): void {
    if (event.key !== 'Escape' || text === '') return;
    event.stopPropagation();
    entryPanel.search('');
  }
  return (
    <div className="text-box">
      <Search size={13} />
      <TextInput
        aria-label="Search this entry"
        placeholder="Search this entry"
        data-focus="entry"
        value={text}
        onText={(typed) => entryPanel.search(typed)}
        onKeyDown={clearOnEscape}
      />
      {text !== '' && (
        <IconButton icon={X} label="Clear the search" tabIndex={-1} onClick={() => entryPanel.search('')} />
      )}
    </div>
  );
}

function Panel({ tab }: TabProps) {
  const { width, height, searchText } = useStore(entryPanel);
  const dock = useStore(settings, ({ entryDock }) => entryDock);
  const { value: entry, error } = useEntry(tab);
  const chosen = useStore(tab.selection, ({ current }) => current !== null);
  const search = useDeferredValue(searchText.trim());
  const isBelow = dock === 'below';
  return (
    <aside
      className="entry-panel"
      aria-label="Entry"
      data-dock={dock}
      style={isBelow ? { height } : { width }}
      onKeyDown={({ key }) => key === 'Escape' && close()}
    >
      {isBelow ? (
        <PanelEdge
          label="Height of the entry panel"
          side="top"
          width={height}
          onResize={(next) => entryPanel.resizeHeight(next)}
        />
      ) : (
        <PanelEdge label="Width of the entry panel" width={width} onResize={(next) => entryPanel.resize(next)} />
      )}
      <div className="entry-title">
        <h2>Entry</h2>
        {entry && <Origin tab={tab} entry={entry} />}
        <span className="entry-buttons">
          {chosen && <Contents of={entryButtons} tab={tab} />}
          <CommandButton
            icon={isBelow ? PanelRight : PanelBottom}
            command="dockEntryPanel"
            label={isBelow ? 'Dock at the right' : 'Dock below'}
          />
          <IconButton icon={X} label="Close the entry panel" onClick={close} />
        </span>
      </div>
      <div className="entry-tools">
        {entry && entry.time !== null && <Time time={entry.time} />}
        <SearchBox text={searchText} />
      </div>
      {entry && <EntryBody tab={tab} entry={entry} search={search} />}
      {error && <p className="entry-body error-text">{error.message}</p>}
      {!chosen && <p className="entry-body muted">Select an entry to see its fields and raw text.</p>}
    </aside>
  );
}

const useIsPanelOpen = (): boolean => useStore(entryPanel, ({ status }) => status === 'open');

export function EntryPanel({ tab }: TabProps) {
  return useIsPanelOpen() && <Panel tab={tab} />;
}

export function EntryPanelButton() {
  const isBelow = useStore(settings, ({ entryDock }) => entryDock === 'below');
  return (
    <CommandButton icon={isBelow ? PanelBottom : PanelRight} command="entryPanel" aria-pressed={useIsPanelOpen()} />
  );
}
