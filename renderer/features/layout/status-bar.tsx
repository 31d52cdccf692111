import { totalBytes } from '../../model/log/log-state.ts';
import type { Tab } from '../../model/tab/tab.ts';
import { useSelectedCount } from '../../model/tab/use-selected-count.ts';
import { Meter } from '../../ui/controls/meter.tsx';
import { useStore } from '../../ui/state/store.ts';
import { counted, countedEntries, writeBytes, writeCount, writePercent } from '../../ui/text/write-number.ts';
import { Contents, type TabProps } from './region.tsx';
import { statusItems, statusSettings } from './regions.tsx';
import './status-bar.css';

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

export function StatusBar({ tab }: TabProps) {
  const { sources, entries, levels, unmatched, unpacked: decompressed, indexed, sorted } = useStore(tab.log);
  const { query, range, hidden, grouping, scan } = useStore(tab.view);
  const confirming = useStore(tab.navigation, (state) => state.confirming);
  const selected = useSelectedCount(tab);
  const narrowed = query !== '' || range !== null || grouping || hidden?.length ? scan : null;
  const searching = narrowed !== null && narrowed.scanned < 1 && !narrowed.error;
  return (
    <div className="status-bar" role="status" aria-busy={indexed < 1 || searching}>
      <div className="status-group status-settings">
        <Contents of={statusSettings} tab={tab} />
        <span className="wide-only">{writeBytes(totalBytes(sources))}</span>
      </div>
      <div className="status-group">
        <Contents of={statusItems} tab={tab} />
        {unmatched > 0 && <Unmatched tab={tab} count={unmatched} />}
        {!sorted && (
          <span
            className="wide-only"
            title="Some entries are earlier than those above them. Jumps and ranges take that into account."
          >
            Out of order
          </span>
        )}
        {confirming && (
          <span title="Found by binary search. It is verified once the log is indexed.">Verifying the jump</span>
        )}
        {decompressed < 1 && <Working label="Decompressed" done={decompressed} />}
        {searching && <Working label="Searched" done={narrowed.scanned} />}
        {!searching && decompressed === 1 && indexed < 1 && <Working label="Indexed" done={indexed} />}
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
