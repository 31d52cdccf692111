import type { ListenCounts, ListenRequest } from '../../../../shared/api/syslog-model.ts';
import { createWarning } from '../../../../shared/warning.ts';
import { Listener } from '../../features/listen/listener.ts';
import type { Call } from '../log/call.ts';

/** Senders decide how often messages are lost, and must not be able to flood the listener's own log. */
const WARNING_INTERVAL_MILLISECONDS = 60_000;

export interface ListenEvents extends Pick<Call, 'onWarning'> {
  /** Comes first, once every address is bound. */
  onListening(addresses: readonly string[], folder: string): void;
  onCounts(counts: ListenCounts): void;
  /** Null when the store works again. */
  onStoreError(message: string | null): void;
}

export interface RunningListener {
  counts(): ListenCounts;
  /** Throws if what was received could not all be stored. */
  stop(): void;
}

export const describeListenCounts = ({ received, cut, dropped, refused }: ListenCounts): string =>
  `${received} received, ${cut} cut, ${dropped} dropped${refused > 0 ? `, ${refused} turned away` : ''}`;

const losses = ({ cut, dropped, refused }: ListenCounts): number => cut + dropped + refused;

/** Returns a function that cancels a pending warning. */
function reportChanges(listener: Listener, events: ListenEvents): () => void {
  let warnedOf = { ...listener.report };
  let storeError: string | null = null;
  let pause: NodeJS.Timeout | undefined;
  function report(): void {
    const now = listener.report;
    if (now.trouble !== storeError) events.onStoreError(now.trouble);
    storeError = now.trouble;
    if (!pause && losses(now) > losses(warnedOf)) {
      const { received, cut, dropped, refused } = now;
      const message = `${refused > warnedOf.refused ? `${now.lastRefusal} ` : ''}So far: ${describeListenCounts(now)}.`;
      events.onWarning(createWarning('messages-lost', message, { received, cut, dropped, refused }));
      warnedOf = now;
      pause = setTimeout(() => {
        pause = undefined;
        report();
      }, WARNING_INTERVAL_MILLISECONDS);
    }
    events.onCounts(now);
  }
  report();
  listener.changes.listen(report);
  return () => clearTimeout(pause);
}

/** Receives syslog and OTLP, and stores them in a folder, until stopped. */
export async function startListener(request: ListenRequest, events: ListenEvents): Promise<RunningListener> {
  const listener = await Listener.start(request);
  events.onListening(listener.addresses, listener.folder);
  const cancelWarning = reportChanges(listener, events);
  return {
    counts: () => listener.report,
    stop() {
      cancelWarning();
      listener.stop();
    },
  };
}
