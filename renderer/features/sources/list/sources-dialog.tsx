import { Search } from 'lucide-react';
import { useState } from 'react';
import { includesIgnoringCase } from '../../../../shared/text/fold-case.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { Dialog } from '../../../ui/controls/dialog.tsx';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { TextInput } from '../../../ui/controls/text-input.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { writeCount } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import { presentWarning } from '../warnings/warning-command.ts';
import { SourceItem } from './source-item.tsx';
import { filesBySet, switchSets } from './sources.ts';
import './sources.css';

export const sourcesDialog = new Overlay();

/** The number of sources drawn at first. The rest are found by typing or with "Show more". */
const PAGE_SETS = 50;

function useSourceList(tab: Tab) {
  const log = useStore(tab.log);
  const hidden = new Set(useStore(tab.view, (view) => view.hidden));
  const [typed, setTyped] = useState('');
  const [limit, setLimit] = useState(PAGE_SETS);
  const files = filesBySet(log);
  const search = typed.trim();
  const matching = [...log.sets.keys()].filter((set) => includesIgnoringCase(log.sets[set]!.name, search));
  const listed = matching
    .slice(0, limit)
    .map((id) => ({ id, set: log.sets[id]!, files: files[id]!, on: !hidden.has(id) }));
  return { log, typed, setTyped, matching, listed, showMore: () => setLimit(limit + 2 * PAGE_SETS) };
}

export function SourcesDialog({ tab }: TabProps) {
  const { log, typed, setTyped, matching, listed, showMore } = useSourceList(tab);
  const scope = matching.length < log.sets.length ? 'These' : 'All';
  const notes = [...log.notes, ...log.warningDetails.map((warning) => presentWarning(warning).text)];
  return (
    <Dialog overlay={sourcesDialog} title="Sources" width={760}>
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
          <div className="source-line source-header" aria-hidden>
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
          {matching.length === 0 && <p className="muted">No matching sources.</p>}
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
