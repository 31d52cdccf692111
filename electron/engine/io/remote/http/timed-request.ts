import { throwIfCancelled } from '../../../../../shared/cancellation.ts';
import { describeTimeout, timeoutSeconds } from '../base/timeout.ts';
import { UnreachableError } from '../base/transport.ts';

export interface Timing {
  /** To be called when bytes move: the timeout runs only while none do. */
  onActivity(): void;
  /** Aborts at the timeout, and when the caller cancels. */
  signal: AbortSignal;
}

/** `failed` begins the timeout's message, as in "Cannot read a.log". */
export async function timedRequest<T>(
  { host, failed, signal }: { host: string; failed: string; signal?: AbortSignal },
  work: (timing: Timing) => Promise<T>,
): Promise<T> {
  throwIfCancelled(signal);
  const seconds = timeoutSeconds();
  const stopping = new AbortController();
  const stop = (): void => stopping.abort();
  const stopped = new Promise<never>((_resolve, reject) => stopping.signal.addEventListener('abort', reject));
  const timeout = setTimeout(stop, seconds * 1000);
  signal?.addEventListener('abort', stop);
  try {
    return await Promise.race([work({ onActivity: () => void timeout.refresh(), signal: stopping.signal }), stopped]);
  } catch (error) {
    throwIfCancelled(signal);
    throw stopping.signal.aborted ? new UnreachableError(`${failed}: ${describeTimeout(host, seconds)}`) : error;
  } finally {
    clearTimeout(timeout);
    signal?.removeEventListener('abort', stop);
  }
}
