import { CloudDownload } from 'lucide-react';
import { useStore } from '../../../ui/state/store.ts';
import { writeBytes } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import { fetchRemote } from './fetch-remote.ts';
import './remote.css';

const MAX_FAILURES_SHOWN = 3;

function Failures({ failures }: { failures: string[] }) {
  const more = failures.length - MAX_FAILURES_SHOWN;
  return (
    <section className="remote-strip" aria-label="Unavailable sources" data-status="failed">
      <span className="status-dot" data-status="failed" />
      <div className="remote-text" role="alert">
        {failures.slice(0, MAX_FAILURES_SHOWN).map((failure) => (
          <p key={failure}>{failure}</p>
        ))}
        {more > 0 && <p>The warnings name {more} more.</p>}
      </div>
    </section>
  );
}

/** Names the remote sources that cannot be read, and says what has not been fetched of the others. */
export function RemoteStrips({ tab }: TabProps) {
  const { remote } = useStore(tab.log);
  if (!remote) return null;
  const { failures, requestedBytes, unindexedBytes } = remote;
  const isAsking = requestedBytes > 0;
  return (
    <>
      {failures.length > 0 && <Failures failures={failures} />}
      {(isAsking || unindexedBytes > 0) && (
        <section className="remote-strip" aria-label="Remote files" data-status={isAsking ? 'asking' : undefined}>
          <CloudDownload size={14} />
          <p className="remote-text" aria-live="polite">
            {isAsking
              ? `To go on, Kerf has to fetch up to ${writeBytes(requestedBytes)}. Until then, results are incomplete.`
              : 'Only what you look at is fetched. Jumps and ranges assume that the log is in time order.'}
          </p>
          <button className={isAsking ? 'button primary' : 'chip'} onClick={() => fetchRemote(tab, !isAsking)}>
            {isAsking ? `Fetch ${writeBytes(requestedBytes)}` : `Fetch and index ${writeBytes(unindexedBytes)}`}
          </button>
        </section>
      )}
    </>
  );
}
