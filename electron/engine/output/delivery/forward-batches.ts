// Decides when a stream of entries is flushed and acknowledged, and moves the position after each acknowledgement.
import { basename } from 'node:path';
import type { Batch, Batches } from '../../query/select/batch.ts';
import type { EntryReader } from '../../query/select/read-entries.ts';
import type { Sender } from './sender.ts';

/** Records which entries are in flight, and which have been delivered. */
export interface PositionTracker {
  /** The batch without what an earlier run has delivered. */
  unsent(batch: Batch): Batch;
  /** All of the batch has been handed to the sender. */
  track(batch: Batch): void;
  /** Fingerprints the tracked positions. To be called before any wait, since the files may be rotated meanwhile. */
  prepare(): void;
  /** Everything up to the prepared positions has been acknowledged. */
  commit(): void;
}

export interface Forwarding {
  sender: Sender;
  read: EntryReader;
  /** Replaces the name of each entry's source. */
  sourceName?: string;
  position?: PositionTracker;
  onAcknowledged?: () => void;
  /** Called for an entry that is too long for memory, of which only the beginning is sent. */
  onCut?: () => void;
}

const FLUSH_BYTES = 256 * 1024;
const FLUSH_MILLISECONDS = 20;
/** For a destination that writes ahead, these bound what a failure makes the sender repeat. */
const MAX_UNACKNOWLEDGED_BYTES = 8 * 1024 * 1024;
const MAX_UNACKNOWLEDGED_MILLISECONDS = 5000;
const IDLE_MILLISECONDS = 1000;
/** After a stop, what is in flight has this long to be acknowledged. */
const GRACE_MILLISECONDS = 3000;

/** A signal for the sender, which aborts a grace period after `stop`. */
export function graceAfter(stop: AbortSignal): AbortSignal {
  const grace = new AbortController();
  stop.addEventListener('abort', () => setTimeout(() => grace.abort(), GRACE_MILLISECONDS).unref());
  return grace.signal;
}

async function settlesWithin(promise: Promise<unknown>, milliseconds: number): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise<boolean>((resolve) => (timer = setTimeout(resolve, milliseconds, false)));
  const settled = promise.then(
    () => true,
    () => true,
  );
  return Promise.race([settled, timeout]).finally(() => clearTimeout(timer));
}

class Forwarder {
  readonly #setup: Forwarding;
  #unflushedSince = 0;
  #unacknowledgedSince = 0;

  constructor(setup: Forwarding) {
    this.#setup = setup;
  }

  async add(whole: Batch): Promise<void> {
    const { sender, read, position, onCut } = this.#setup;
    const batch = position?.unsent(whole) ?? whole;
    const sourceName = this.#setup.sourceName ?? basename(batch.spec.names.at(-1) ?? batch.spec.name);
    for (const entry of read(batch)) {
      if (sender.unflushedBytes === 0) this.#unflushedSince = Date.now();
      sender.add(entry, sourceName);
      if (entry.wholeText) onCut?.();
      // Only the batches tracked so far count as delivered, so it is safe to flush in the middle of one.
      if (sender.unflushedBytes > MAX_UNACKNOWLEDGED_BYTES) await this.#flush();
    }
    position?.track(batch);
    if (sender.unflushedBytes > FLUSH_BYTES || Date.now() - this.#unflushedSince > FLUSH_MILLISECONDS)
      await this.#flush();
  }

  /** Flushes, and then gets an acknowledgement, if the next batch is slow to come. */
  async whileWaitingFor(next: Promise<unknown>): Promise<void> {
    const { sender } = this.#setup;
    if (sender.unflushedBytes > 0 && !(await settlesWithin(next, FLUSH_MILLISECONDS))) await this.#flush();
    const awaitsAcknowledgement = sender.unflushedBytes === 0 && sender.unacknowledgedBytes > 0;
    if (awaitsAcknowledgement && !(await settlesWithin(next, IDLE_MILLISECONDS))) await this.deliver();
  }

  async deliver(): Promise<void> {
    const { sender, position, onAcknowledged } = this.#setup;
    position?.prepare();
    await sender.deliver();
    position?.commit();
    onAcknowledged?.();
  }

  async #flush(): Promise<void> {
    const { sender, position } = this.#setup;
    if (!sender.canWriteAhead && sender.unflushedBytes > 0) return this.deliver();
    if (sender.unacknowledgedBytes === sender.unflushedBytes) this.#unacknowledgedSince = Date.now();
    position?.prepare();
    await sender.writeAhead();
    const isDue =
      sender.unacknowledgedBytes > MAX_UNACKNOWLEDGED_BYTES ||
      Date.now() - this.#unacknowledgedSince > MAX_UNACKNOWLEDGED_MILLISECONDS;
    if (isDue) await this.deliver();
  }
}

/** Resolves once every entry is acknowledged. If the batches end in an error, those before it are still delivered. */
export async function forwardBatches(batches: Batches, setup: Forwarding): Promise<void> {
  const forwarder = new Forwarder(setup);
  try {
    for (;;) {
      const pending = batches.next();
      pending.catch(() => {});
      await forwarder.whileWaitingFor(pending);
      const next = await pending.catch(async (error: unknown) => {
        await forwarder.deliver();
        throw error;
      });
      if (next.done) return await forwarder.deliver();
      await forwarder.add(next.value);
    }
  } finally {
    void batches.return(undefined).catch(() => {});
  }
}
