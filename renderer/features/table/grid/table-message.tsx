import { hasEnded } from '../../../model/log/log-state.ts';
import { Meter } from '../../../ui/controls/meter.tsx';
import { Placeholder } from '../../../ui/controls/placeholder.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { writePercent } from '../../../ui/text/write-number.ts';
import { Contents, type TabProps } from '../../layout/region.tsx';
import { noMatchNotes } from '../../layout/regions.tsx';

function NoMatch({ tab }: TabProps) {
  const { query, range, hidden = [], bookmarked } = useStore(tab.view);
  const ended = useStore(tab.log, hasEnded);
  const following = useStore(tab.follow, ({ mode }) => mode !== 'off') && !ended;
  if (query === '' && !range && bookmarked) {
    return (
      <Placeholder title="No bookmarked entries">
        <Contents of={noMatchNotes} tab={tab} />
      </Placeholder>
    );
  }
  if (query === '' && !range && hidden.length > 0) {
    return (
      <Placeholder title="The sources with entries are switched off">
        <button className="button" onClick={() => void tab.view.change({ hidden: [] })}>
          Switch all on
        </button>
      </Placeholder>
    );
  }
  if (query === '' && !range) {
    return (
      <Placeholder title="This log is empty">
        <p>
          {ended
            ? 'It ended without any output. Its status is shown above.'
            : 'Entries appear here as they are written.'}
        </p>
      </Placeholder>
    );
  }
  return (
    <Placeholder title={query ? `No entries match${range ? ' in this range' : ''}` : 'No entries in this range'}>
      <p>
        {query ? 'Words match anywhere in an entry; name=value needs the exact value.' : 'Try a wider one.'}
        {following && ' New matches appear here as they are written.'}
      </p>
      <Contents of={noMatchNotes} tab={tab} />
      <div className="button-row">
        {query !== '' && (
          <button className="button" onClick={() => tab.filter.replace('')}>
            Remove the filter
          </button>
        )}
        {range && (
          <button className="button" onClick={() => void tab.view.change({ range: null })}>
            Remove the range
          </button>
        )}
      </div>
    </Placeholder>
  );
}

/** What covers the table when it has no rows to show, and why. */
export function TableMessage({ tab }: TabProps) {
  const { loaded, stale, error: readError } = useStore(tab.feed);
  const { scan, query, range, grouping } = useStore(tab.view);
  const error = readError ?? scan?.error;
  if (error) {
    return (
      <div className="banner table-error" role="alert">
        {error.message}
        <button className="button" onClick={() => void tab.view.reopen()}>
          Try again
        </button>
      </div>
    );
  }
  if (!stale && loaded.rows.length > 0) return null;
  const scanned = scan?.scanned ?? 0;
  return (
    <div className="table-message" data-waiting={stale}>
      {!stale && <NoMatch tab={tab} />}
      {stale && grouping && (
        <Placeholder title="Grouping…">
          <Meter label="Grouped" done={scanned} />
          <p>Requests are grouped from the start of the log. {writePercent(scanned)} has been read.</p>
        </Placeholder>
      )}
      {stale && !grouping && !query && !range && <Placeholder title="Reading…" />}
      {stale && !grouping && (query || range) && (
        <Placeholder title="Searching…">
          <Meter label="Searched" done={scanned} />
          <p>
            No match near here yet, with {writePercent(scanned)} of the log searched. Keep typing to change the search.
          </p>
        </Placeholder>
      )}
    </div>
  );
}
