import type { SetState } from '../../../../shared/api/model.ts';
import { useStore } from '../../../ui/state/store.ts';
import { writeCount } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import './streams.css';

function describe(containers: SetState[], running: number): string {
  if (containers.length === 1) return running === 1 ? 'Following' : 'Waiting for the container to run';
  const all = `${writeCount(containers.length)} containers`;
  return `Following ${running === containers.length ? all : `${writeCount(running)} of ${all}`}`;
}

/** One line for all the containers of a log, which may be many. The list of sources has each of them. */
export function ContainerStrip({ tab }: TabProps) {
  const { sets } = useStore(tab.log);
  const containers = sets.filter(({ stream }) => stream?.address !== undefined);
  if (containers.length === 0) return null;
  const addresses = [...new Set(containers.map(({ stream }) => stream!.address))].join(' ');
  const running = containers.filter(({ stream }) => stream!.status === 'running').length;
  const failures = containers.flatMap(({ stream }) => stream!.failure ?? []);
  const status = failures.length > 0 ? 'failed' : running > 0 ? 'running' : 'ended';
  return (
    <section className="stream" aria-label="Containers" data-status={status}>
      <div className="stream-line">
        <span className="status-dot" data-status={status} />
        <code className="ellipsis" title={addresses}>
          {addresses}
        </code>
        <span className="stream-status" aria-live="polite">
          {containers.length === 1 && failures.length > 0 ? 'Failed' : describe(containers, running)}
        </span>
      </div>
      {failures.length > 0 && (
        <pre className="stream-errors" role="log" aria-label="Failures" tabIndex={0}>
          {failures.join('\n')}
        </pre>
      )}
    </section>
  );
}
