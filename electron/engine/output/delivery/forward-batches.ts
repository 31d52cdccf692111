// Decides when a stream of entries is flushed and acknowledged, and moves the position after each acknowledgement.
import { basename } from 'node:path';
import { setImmediate } from 'node:timers/promises';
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
/** While a batch is in flight, the next grows to this size, and then reading waits. */
const MAX_WAITING_BYTES = 2 * 1024 * 1024;
/** The batch in flight makes progress only when encoding yields. */
const ENTRIES_PER_YIELD = 256;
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
  /** The delivery that runs while the next batch is encoded. One that failed stays here. */
  #inFlight: Promise<void> | null = null;
  #count = 0;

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
      if (this.#inFlight && ++this.#count % ENTRIES_PER_YIELD === 0) await setImmediate();
      // Only the batches tracked so far count as delivered, so it is safe to flush in the middle of one.
      if (sender.unflushedBytes > (this.#overlaps ? MAX_WAITING_BYTES : MAX_UNACKNOWLEDGED_BYTES)) await this.#flush();
    }
    position?.track(batch);
    if (this.#inFlight) return;
    if (sender.unflushedBytes > FLUSH_BYTES || Date.now() - this.#unflushedSince > FLUSH_MILLISECONDS)
      await this.#flush();
  }

  /** Flushes, and then gets an acknowledgement, if the next batch is slow to come. */
  async whileWaitingFor(next: Promise<unknown>): Promise<void> {
    const { sender } = this.#setup;
    if (this.#overlaps) return this.#deliverUntil(next);
    if (sender.unflushedBytes > 0 && !(await settlesWithin(next, FLUSH_MILLISECONDS))) await this.#flush();
    const awaitsAcknowledgement = sender.unflushedBytes === 0 && sender.unacknowledgedBytes > 0;
    if (awaitsAcknowledgement && !(await settlesWithin(next, IDLE_MILLISECONDS))) await this.deliver();
  }

  async deliver(): Promise<void> {
    if (this.#inFlight) await this.#inFlight;
    const { sender, position, onAcknowledged } = this.#setup;
    position?.prepare();
    await sender.deliver();
    position?.commit();
    onAcknowledged?.();
  }

  /** A position is fingerprinted before any wait, and so cannot be kept for one batch while another is in flight. */
  get #overlaps(): boolean {
    return this.#setup.sender.canOverlap && !this.#setup.position;
  }

  async #deliverUntil(next: Promise<unknown>): Promise<void> {
    const arrived = next.then(
      () => true,
      () => true,
    );
    while (this.#inFlight || this.#setup.sender.unflushedBytes > 0) {
      if (await (this.#inFlight ? Promise.race([this.#inFlight, arrived]) : settlesWithin(next, FLUSH_MILLISECONDS)))
        return;
      await this.#startDelivery();
    }
  }

  async #startDelivery(): Promise<void> {
    await this.#inFlight;
    if (this.#setup.sender.unflushedBytes === 0) return;
    this.#inFlight = this.deliver().then(() => void (this.#inFlight = null));
    this.#inFlight.catch(() => {});
  }

  async #flush(): Promise<void> {
    const { sender, position } = this.#setup;
    if (this.#overlaps) return this.#startDelivery();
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
