/** SIGHUP is how a command started over ssh learns that the connection has gone. */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Whether the user has asked the command to stop. Nothing else may end it as interrupted. */
export const userStop = { aborted: false };

/** The listeners stay: npm passes on a Ctrl+C that the terminal has sent already, and that must not cut clean-up short. */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => listen('on', resolve));
}

/** Lets a save remove its unfinished file. A second signal ends the process as usual. */
export function cancelOnSignals(work: AbortController): void {
  listen('once', () => work.abort());
}

function listen(method: 'on' | 'once', stop: () => void): void {
  for (const signal of STOP_SIGNALS) {
    process[method](signal, () => {
      userStop.aborted = true;
      stop();
    });
  }
}
