import { Copy, PanelRight, X } from 'lucide-react';
import type { EntryDetail } from '../../../../shared/api/model.ts';
import { readStyles, type StyleSpan } from '../../../../shared/text/ansi-styles.ts';
import { writeOffset, writeTime } from '../../../model/log/write-time.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { writeClipboard } from '../../../platform/clipboard.ts';
import { CommandButton } from '../../../platform/commands/command-button.tsx';
import { focusOn } from '../../../platform/focus.ts';
import { displayZone } from '../../../platform/stores/display-zone.ts';
import { reportError, notify } from '../../../platform/stores/notices.ts';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { PanelEdge } from '../../../ui/controls/panel-edge.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { MarkedText } from '../../../ui/text/marked-text.tsx';
import { writeCount } from '../../../ui/text/write-number.ts';
import { Contents, Region, type TabProps } from '../../layout/region.tsx';
import { entryPanel } from './entry-panel-state.ts';
import { FieldRow } from './field-row.tsx';
import { useEntry } from './use-entry.ts';
import './entry.css';

/** In the panel's title, while an entry is selected. */
export const entryButtons = new Region();

/** Any escape but those that set a style or clear the rest of the line. */
const OTHER_ESCAPE = /\x1b(?!\[[\d;:]*m|\[0?K)/;

/** Colour codes are rendered. Text with any other escape sequence is shown raw, so that nothing in it is hidden. */
const drawn = (raw: string) => (OTHER_ESCAPE.test(raw) ? { plain: raw, spans: [] } : readStyles(raw));

function TextSection(props: { title: string; text: string; plain?: string; spans?: StyleSpan[] }) {
  const { title, text, plain = text, spans } = props;
  const name = title.toLowerCase();
  const copy = () => writeClipboard(text).then(() => notify(`Copied the ${name}`), reportError);
  return (
    <>
      <div className="entry-heading">
        <h3>{title}</h3>
        <IconButton icon={Copy} label={`Copy the ${name}`} onClick={() => void copy()} />
      </div>
      <pre>
        <MarkedText text={plain} marks={[]} styles={spans} />
      </pre>
    </>
  );
}

/**
 * Whether the raw text contains the message. A group's is checked line by line, as timestamps separate its messages.
 */
function containsMessage(raw: string, { message, group }: EntryDetail): boolean {
  const text = raw.replaceAll('\r', '');
  return (group ? message.split('\n', 50) : [message]).every((part) => text.includes(part));
}

function EntryBody({ tab, entry }: { tab: Tab; entry: EntryDetail }) {
  const zone = useStore(displayZone);
  const raw = drawn(entry.raw);
  return (
    <div className="entry-body" role="group" aria-label="Fields and text" tabIndex={0}>
      <dl>
        <div className="entry-field">
          <dt>time</dt>
          <dd>{entry.time === null ? 'none' : `${writeTime(entry.time, zone)} ${writeOffset(entry.time, zone)}`}</dd>
        </div>
        {entry.level && <FieldRow tab={tab} name="level" value={entry.level} />}
        {entry.fields.map(([name, value]) => (
          <FieldRow key={name} tab={tab} name={name} value={value} />
        ))}
      </dl>
      {entry.cut && <p className="entry-note">This long entry is truncated. Save slice writes all of it.</p>}
      {!containsMessage(raw.plain, entry) && <TextSection title="Message" text={entry.message} spans={entry.styles} />}
      <TextSection title="Raw text" text={entry.raw} {...raw} />
    </div>
  );
}

function close(): void {
  entryPanel.show(false);
  focusOn('table');
}

function Panel({ tab }: TabProps) {
  const width = useStore(entryPanel, (state) => state.width);
  const { value: entry, error } = useEntry(tab);
  const chosen = useStore(tab.selection, ({ current }) => current !== null);
  return (
    <aside
      className="entry-panel"
      aria-label="Entry"
      style={{ width }}
      onKeyDown={({ key }) => key === 'Escape' && close()}
    >
      <PanelEdge label="Width of the entry panel" width={width} onResize={(next) => entryPanel.resize(next)} />
      <div className="entry-title">
        <h2>Entry</h2>
        <span className="muted">{entry?.line ? `line ${writeCount(entry.line)}` : ''}</span>
        {chosen && <Contents of={entryButtons} tab={tab} />}
        <IconButton icon={X} label="Close the entry panel" onClick={close} />
      </div>
      {entry && <EntryBody tab={tab} entry={entry} />}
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
  return <CommandButton icon={PanelRight} command="entryPanel" aria-pressed={useIsPanelOpen()} />;
}
