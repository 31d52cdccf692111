import { Play, Square, X } from 'lucide-react';
import { COMMON_MESSAGE_BYTES } from '../../../../shared/syslog/message-size.ts';
import type { JobState } from '../../../../shared/api/syslog-model.ts';
import { useStore } from '../../../ui/state/store.ts';
import { writeCount } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import { syslogJobs, type ShownJob } from './syslog-jobs.ts';
import '../streams/streams.css';
import './syslog.css';

const OVERSIZED_ADVICE = `Sent in full, but by default rsyslog truncates messages at ${COMMON_MESSAGE_BYTES} bytes. Set a message size limit to shorten fields first`;

function headline({ state, isStopping }: ShownJob): string {
  if (state.kind === 'listener') return state.isRunning ? 'Listening on' : 'Stopped listening on';
  if (state.isRunning) return isStopping ? 'Stopping' : 'Sending to';
  return state.trouble ? 'Failed to send to' : isStopping ? 'Stopped sending to' : 'Sent to';
}

function Count({ count, label, title }: { count: number; label: string; title?: string }) {
  return (
    <span className={title && count > 0 ? 'syslog-caution' : undefined} title={title}>
      {writeCount(count)} {label}
    </span>
  );
}

function Counts({ state }: { state: JobState }) {
  if (state.kind === 'sender') {
    return (
      <>
        <Count count={state.sent} label="sent" />
        {state.refused > 0 && (
          <Count count={state.refused} label="refused" title="The receiver will never take these" />
        )}
        {state.cut > 0 && <Count count={state.cut} label="truncated" title="Longer than the message size limit" />}
        {state.oversized > 0 && <Count count={state.oversized} label="oversized" title={OVERSIZED_ADVICE} />}
      </>
    );
  }
  return (
    <>
      <Count count={state.received} label="received" />
      <Count count={state.cut} label="truncated" title="Too long or incomplete. To see them, filter by receipt:cut" />
      <Count
        count={state.dropped}
        label="dropped"
        title="Datagrams dropped because the queue was full. TCP senders wait instead"
      />
      {state.lastRefusal && <Count count={state.refused} label="refused" title={state.lastRefusal} />}
    </>
  );
}

function JobStrip({ job }: { job: ShownJob }) {
  const { state, request, subject } = job;
  const addresses = state.kind === 'listener' ? state.addresses.join('  ') : state.url;
  const status = state.trouble ? 'failed' : state.isRunning ? 'running' : 'stopped';
  const label =
    state.kind === 'listener'
      ? 'Syslog listener'
      : `${/^(udp|tcp|tls):/.test(state.url) ? 'Syslog sender' : 'Sender'} ${state.id}`;
  // One button through all states, so that it keeps the focus.
  const action = state.isRunning
    ? { Icon: Square, name: 'Stop', run: () => syslogJobs.stop(state.id) }
    : request
      ? { Icon: Play, name: 'Listen again', run: () => syslogJobs.listenAgain(job.tab) }
      : { Icon: X, name: 'Dismiss', run: () => syslogJobs.dismiss(state.id) };
  return (
    <section className="stream" aria-label={label} data-status={status}>
      <div className="stream-line syslog-line">
        <span className="status-dot" data-status={status} />
        <span aria-live="polite">{headline(job)}</span>
        <code className="ellipsis" title={addresses}>
          {addresses}
        </code>
        {subject && (
          <span className="ellipsis muted" title={subject}>
            what matches <code>{subject}</code>
          </span>
        )}
        <span className="syslog-counts">
          <Counts state={state} />
        </span>
        <button className="chip" onClick={action.run}>
          <action.Icon size={11} /> {action.name}
        </button>
      </div>
      {state.trouble && (
        <p className="syslog-error error-text" role="alert">
          {state.trouble} {state.isRunning && 'Kerf keeps trying.'}
        </p>
      )}
      {state.kind === 'sender' && state.refused > 0 && (
        <ul className="syslog-error syslog-refusals syslog-caution" aria-label="Refused entries" tabIndex={0}>
          {state.refusals.map((refusal, index) => (
            <li key={index}>{refusal}</li>
          ))}
        </ul>
      )}
    </section>
  );
}

/** Shows the status of a log's listener and senders. */
export function SyslogStrips({ tab }: TabProps) {
  const { list } = useStore(syslogJobs);
  const keyOf = ({ state }: ShownJob): string | number => (state.kind === 'listener' ? state.kind : state.id);
  return list.map((job) => job.tab === tab && <JobStrip key={keyOf(job)} job={job} />);
}
