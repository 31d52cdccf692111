import { Search } from 'lucide-react';
import { Dialog } from '../controls/dialog.tsx';
import { TextInput } from '../controls/text-input.tsx';
import { readAdvice } from '../status/advice.ts';
import type { Tab } from '../tabs/tab.ts';
import { writeCount } from '../text/write-number.ts';
import { SourceItem } from './source-item.tsx';
import { switchSets } from './sources.ts';
import { useSourceList } from './use-source-list.ts';
import './sources.css';

export function SourcesDialog({ tab }: { tab: Tab }) {
  const { log, typed, setTyped, matching, listed, showMore } = useSourceList(tab);
  const scope = matching.length < log.sets.length ? 'These' : 'All';
  const notes = [...log.notes, ...log.warnings.map((warning) => readAdvice(warning).text)];
  return (
    <Dialog name="sources" title="Sources" width={760}>
      <div className="stack">
        <div className="source-tools">
          <div className="text-box">
            <Search size={14} />
            <TextInput
              aria-label="Find a source"
              placeholder="Find a source"
              data-autofocus
              value={typed}
              onText={setTyped}
            />
          </div>
          <button className="button" onClick={() => switchSets(tab, matching, true)}>
            {scope} on
          </button>
          <button className="button" onClick={() => switchSets(tab, matching, false)}>
            {scope} off
          </button>
        </div>
        <div className="source-list">
          <div className="source-line source-heads" aria-hidden>
            <span>Source</span>
            <span />
            <span>Format</span>
            <span>Files</span>
            <span>Clock offset</span>
          </div>
          <ul aria-label="Sources">
            {listed.map((item) => (
              <SourceItem key={item.id} tab={tab} {...item} />
            ))}
          </ul>
          {matching.length === 0 && <p className="muted">No source has that in its name.</p>}
          {matching.length > listed.length && (
            <button className="chip" onClick={showMore}>
              Show more of the other {writeCount(matching.length - listed.length)}
            </button>
          )}
        </div>
        {notes.length > 0 && (
          <ul className="source-notes muted" aria-label="Notes" tabIndex={0}>
            {notes.map((note) => (
              <li key={note}>{note}</li>
            ))}
          </ul>
        )}
      </div>
    </Dialog>
  );
}
