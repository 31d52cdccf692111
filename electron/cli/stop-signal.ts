/** SIGHUP is how a command started over ssh learns that the connection has gone. */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The listeners stay: npm passes on a Ctrl+C that the terminal has sent already, and that must not cut clean-up short. */
export function stopSignal(): Promise<void> {
  return new Promise((stop) => {
    for (const signal of STOP_SIGNALS) process.on(signal, () => stop());
  });
}
