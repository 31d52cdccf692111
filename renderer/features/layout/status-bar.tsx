import { isNarrowed } from '../../model/log/describe-view.ts';
import { totalBytes } from '../../model/log/log-state.ts';
import type { Tab } from '../../model/tab/tab.ts';
import { useSelectedCount } from '../../model/tab/use-selected-count.ts';
import { Meter } from '../../ui/controls/meter.tsx';
import { useStore } from '../../ui/state/store.ts';
import { counted, countedEntries, writeBytes, writeCount, writePercent } from '../../ui/text/write-number.ts';
import { LevelCounts } from './level-counts.tsx';
import { Contents, type TabProps } from './region.tsx';
import { statusItems, statusSettings } from './regions.tsx';
import './status-bar.css';

function Unmatched({ tab, count }: { tab: Tab; count: number }) {
  return (
    <button
      className="status-button"
      title="Lines of the whole log that match no format. Click to add them to the filter."
      onClick={() => tab.filter.add('is:unmatched')}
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
  const { sources, entries, unmatched, unpacked: decompressed, indexed, sorted, remote } = useStore(tab.log);
  const view = useStore(tab.view);
  const { grouping, scan } = view;
  const confirming = useStore(tab.navigation, (state) => state.confirming);
  const selected = useSelectedCount(tab);
  const narrowed = isNarrowed(view) ? scan : null;
  const searching = narrowed !== null && narrowed.scanned < 1 && !narrowed.error;
  const indexing = indexed < 1 && !remote?.unindexedBytes;
  return (
    <div className="status-bar" role="status" aria-busy={indexing || searching}>
      <div className="status-group status-settings">
        <Contents of={statusSettings} tab={tab} />
        {!tab.log.state.isTable && <span className="wide-only">{writeBytes(totalBytes(sources))}</span>}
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
        {!searching && decompressed === 1 && indexing && <Working label="Indexed" done={indexed} />}
        <LevelCounts tab={tab} />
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
