import type { ListenRequest } from '../../../shared/api/syslog-model.ts';
import { describeListenCounts, startListener } from '../../engine/api/services/listen.ts';
import { stopSignal } from '../terminal/stop-signal.ts';
import { clearProgress, printMessage, showProgress, warn } from '../terminal/terminal.ts';

/** `kerf listen`: resolves once a signal has stopped it. */
export async function listen({ clientCa, ...flags }: ListenRequest & { clientCa?: string }): Promise<void> {
  let stopped: Promise<void> | undefined;
  const listener = await startListener(
    { ...flags, ca: clientCa },
    {
      onListening(addresses, folder) {
        // Whoever waits for this line may send a signal at once.
        stopped = stopSignal();
        // A listener keeps running when its standard error is closed.
        process.stderr.on('error', () => {});
        printMessage(`listening on ${addresses.join(', ')}; storing in ${folder}`);
      },
      onCounts(counts) {
        if (process.stderr.isTTY) showProgress(describeListenCounts(counts));
      },
      onStoreError: (message) => printMessage(message ?? 'The store is in order again.'),
      onWarning: ({ message }) => warn(message),
    },
  );
  await stopped;
  clearProgress();
  try {
    listener.stop();
  } finally {
    printMessage(`stopped: ${describeListenCounts(listener.counts())}`);
  }
}
