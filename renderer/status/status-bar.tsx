import { screenState } from '../app/screen-state.ts';
import { Meter } from '../controls/meter.tsx';
import { useSelectedCount } from '../selection/use-selected-count.ts';
import { useStore } from '../state/store.ts';
import type { Tab } from '../tabs/tab.ts';
import { counted, countedEntries, writeCount, writePercent } from '../text/write-number.ts';
import { SourceFacts } from './source-facts.tsx';
import { Warnings } from './warnings.tsx';
import './status.css';

function LevelCount({ tab, level, count }: { tab: Tab; level: 'error' | 'warn'; count: number }) {
  if (count === 0) return null;
  const query = level === 'error' ? 'level>=error' : 'level=warn';
  return (
    <button
      className={`status-button ${level === 'warn' ? 'wide-only' : ''}`}
      title={`Show ${query}`}
      onClick={() => tab.filter.replace(query)}
    >
      <span className="level-dot" data-level={level} /> {writeCount(count)} {level}
    </button>
  );
}

function Unmatched({ tab, count }: { tab: Tab; count: number }) {
  return (
    <button
      className="status-button"
      title="Show the entries with lines that match no format"
      onClick={() => tab.filter.replace('is:unmatched')}
    >
      {counted(count, 'line', 'lines')} unmatched
    </button>
  );
}

function Working({ label, done }: { label: string; done: number }) {
  return (
    <span className="status-work">
      {label} {writePercent(done)} <Meter label={label} done={done} />
    </span>
  );
}

export function StatusBar({ tab }: { tab: Tab }) {
  const { warnings, notes, entries, levels, unmatched, unpacked, indexed, sorted } = useStore(tab.log);
  const { query, range, hidden, grouping, scan } = useStore(tab.view);
  const confirming = useStore(tab.navigation, (state) => state.confirming);
  const selected = useSelectedCount(tab);
  const narrowed = query !== '' || range !== null || grouping || hidden?.length ? scan : null;
  const searching = narrowed !== null && narrowed.scanned < 1 && !narrowed.error;
  return (
    <div className="status-bar" role="status" aria-busy={indexed < 1 || searching}>
      <SourceFacts tab={tab} />
      <div className="status-group">
        {warnings.length > 0 && <Warnings warnings={warnings} />}
        {notes.length > 0 && (
          <button className="status-button" title={notes.join('\n')} onClick={() => screenState.show('sources')}>
            {counted(notes.length, 'note', 'notes')}
          </button>
        )}
        {unmatched > 0 && <Unmatched tab={tab} count={unmatched} />}
        {!sorted && (
          <span
            className="wide-only"
            title="Some entries are earlier than those above them. Jumps and ranges allow for that."
          >
            Out of order
          </span>
        )}
        {confirming && <span title="Found by binary search. The index will check it.">Checking the jump</span>}
        {unpacked < 1 && <Working label="Unpacked" done={unpacked} />}
        {searching && <Working label="Searched" done={narrowed.scanned} />}
        {!searching && unpacked === 1 && indexed < 1 && <Working label="Indexed" done={indexed} />}
        <LevelCount tab={tab} level="error" count={(levels.error ?? 0) + (levels.fatal ?? 0)} />
        <LevelCount tab={tab} level="warn" count={levels.warn ?? 0} />
        {selected !== null && <strong>{writeCount(selected)} selected</strong>}
        {narrowed && (
          <strong>
            {grouping ? counted(narrowed.matches, 'row', 'rows') : counted(narrowed.matches, 'match', 'matches')}
          </strong>
        )}
        {(indexed === 1 || entries > 0) && <span>{countedEntries(entries) + (indexed < 1 ? ' so far' : '')}</span>}
      </div>
    </div>
  );
}
