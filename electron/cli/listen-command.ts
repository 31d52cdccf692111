import type { ListenCounts, ListenRequest } from '../../shared/api/syslog-model.ts';
import { Listener } from '../engine/features/listen/listener.ts';
import { stopSignal } from './terminal/stop-signal.ts';
import { clearProgress, complain, showProgress, warn } from './terminal/terminal.ts';

/** Senders decide how often things go wrong, and must not be able to flood the listener's own log. */
const WARNING_MILLISECONDS = 60_000;

const writeCounts = ({ received, cut, dropped, refused }: ListenCounts): string =>
  `${received} received, ${cut} cut, ${dropped} dropped${refused > 0 ? `, ${refused} turned away` : ''}`;

/** Returns a function that ends the reports. */
function reportChanges(listener: Listener): () => void {
  let said = { ...listener.report, trouble: null as string | null };
  let pause: NodeJS.Timeout | undefined;
  function report(): void {
    const now = listener.report;
    if (now.trouble !== said.trouble) complain(now.trouble ?? 'The store is in order again.');
    said.trouble = now.trouble;
    if (!pause && now.cut + now.dropped + now.refused > said.cut + said.dropped + said.refused) {
      warn(`${now.refused > said.refused ? `${now.lastRefusal} ` : ''}So far: ${writeCounts(now)}.`);
      said = now;
      pause = setTimeout(() => {
        pause = undefined;
        report();
      }, WARNING_MILLISECONDS);
    }
    if (process.stderr.isTTY) showProgress(writeCounts(now));
  }
  report();
  listener.changes.listen(report);
  return () => clearTimeout(pause);
}

/** `kerf listen`: resolves once a signal has stopped it. */
export async function listen({ clientCa, ...flags }: ListenRequest & { clientCa?: string }): Promise<void> {
  const listener = await Listener.start({ ...flags, ca: clientCa });
  const stopped = stopSignal();
  // A listener outlives whoever reads its messages.
  process.stderr.on('error', () => {});
  complain(`listening on ${listener.addresses.join(', ')}; storing in ${listener.folder}`);
  const endReports = reportChanges(listener);
  await stopped;
  endReports();
  clearProgress();
  try {
    listener.stop();
  } finally {
    complain(`stopped: ${writeCounts(listener.report)}`);
  }
}
