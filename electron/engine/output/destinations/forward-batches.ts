import { basename } from 'node:path';
import { HIGHEST_PRIORITY } from '../../../../shared/syslog/priority.ts';
import { STORE_MARK } from '../../../../shared/format/builtin/syslog-store.ts';
import type { Batch, Batches } from '../../query/select/batch.ts';
import type { EntryReader, SliceEntry } from '../../query/select/read-entries.ts';
import { MessageList } from './message-list.ts';
import type { Sender } from './sender.ts';
import type { MessageWriter } from './write-message.ts';

/** Learns what is on its way, and when all that has arrived. */
export interface Ledger {
  /** The batch without what an earlier run has delivered. */
  unsent(batch: Batch): Batch;
  /** All of the batch has been read for sending. */
  note(batch: Batch): void;
  /** To be called before any wait, while the files still hold what was noted. */
  pin(): void;
  commit(): void;
}

export interface Forwarding {
  sender: Sender;
  read: EntryReader;
  write: MessageWriter;
  ledger?: Ledger;
  onConfirmed?: () => void;
  /** Hears of an entry that is too long for memory, of which only the beginning is sent. */
  onCut?: () => void;
}

const GATHER_BYTES = 256 * 1024;
const GATHER_MILLISECONDS = 20;
/** A confirmation costs a new connection, and bounds what a failure makes the sender repeat. */
const CONFIRM_BYTES = 8 * 1024 * 1024;
const CONFIRM_MILLISECONDS = 5000;
const QUIET_MILLISECONDS = 1000;
/** After a stop, what is on its way has this long to be confirmed. */
const GRACE_MILLISECONDS = 3000;

const OWN_PRIORITY = new RegExp(String.raw`^(?:\S+ ${STORE_MARK} )?<(\d{1,3})>`);

/** Three of syslog's severities are one level. */
function ownSeverity({ level, raw }: SliceEntry): number | undefined {
  const priority = level === 'fatal' ? Number(OWN_PRIORITY.exec(raw)?.[1]) : NaN;
  return priority <= HIGHEST_PRIORITY && priority % 8 <= 2 ? priority % 8 : undefined;
}

/** For the sender of batches that `stop` ends. */
export function graceAfter(stop: AbortSignal): AbortSignal {
  const grace = new AbortController();
  stop.addEventListener('abort', () => setTimeout(() => grace.abort(), GRACE_MILLISECONDS).unref());
  return grace.signal;
}

/** Whether it settles in time. */
async function within(coming: Promise<unknown>, milliseconds: number): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<boolean>((settle) => (timer = setTimeout(settle, milliseconds, false)));
  const settled = coming.then(
    () => true,
    () => true,
  );
  return Promise.race([settled, late]).finally(() => clearTimeout(timer));
}

class Forwarder {
  readonly #setup: Forwarding;
  readonly #messages = new MessageList();
  #gatheringSince = 0;
  #unconfirmedSince = 0;

  constructor(setup: Forwarding) {
    this.#setup = setup;
  }

  async add(whole: Batch): Promise<void> {
    const { read, write, ledger, onCut } = this.#setup;
    const batch = ledger?.unsent(whole) ?? whole;
    const app = basename(batch.spec.names.at(-1) ?? batch.spec.name);
    for (const entry of read(batch)) {
      this.#messages.add(write(entry, app, ownSeverity(entry)));
      if (entry.wholeText) onCut?.();
      if (this.#messages.length === 1) this.#gatheringSince = Date.now();
      // Only the batches noted so far count as delivered, so this may come in the middle of one.
      if (this.#messages.byteLength > CONFIRM_BYTES) await this.#send();
    }
    ledger?.note(batch);
    if (this.#messages.byteLength > GATHER_BYTES || Date.now() - this.#gatheringSince > GATHER_MILLISECONDS)
      await this.#send();
  }

  /** Uses the wait for the next batch to send and confirm. */
  async waitFor(coming: Promise<unknown>): Promise<void> {
    if (this.#messages.length > 0 && !(await within(coming, GATHER_MILLISECONDS))) await this.#send();
    const isOnlyUnconfirmed = this.#messages.length === 0 && this.#setup.sender.unconfirmedBytes > 0;
    if (isOnlyUnconfirmed && !(await within(coming, QUIET_MILLISECONDS))) await this.#confirm();
  }

  async finish(): Promise<void> {
    await this.#send();
    await this.#confirm();
  }

  async #send(): Promise<void> {
    const { sender, ledger } = this.#setup;
    if (sender.unconfirmedBytes === 0) this.#unconfirmedSince = Date.now();
    ledger?.pin();
    await sender.send(this.#messages.from(0));
    this.#messages.clear();
    const isDue = sender.unconfirmedBytes > CONFIRM_BYTES || Date.now() - this.#unconfirmedSince > CONFIRM_MILLISECONDS;
    if (isDue) await this.#confirm();
  }

  async #confirm(): Promise<void> {
    await this.#setup.sender.confirm();
    this.#setup.ledger?.commit();
    this.#setup.onConfirmed?.();
  }
}

/** Resolves once every entry is confirmed. When the batches end in an error, those before it are still seen through. */
export async function forwardBatches(batches: Batches, setup: Forwarding): Promise<void> {
  const forwarder = new Forwarder(setup);
  try {
    for (;;) {
      const coming = batches.next();
      coming.catch(() => {});
      await forwarder.waitFor(coming);
      const next = await coming.catch(async (error: unknown) => {
        await forwarder.finish();
        throw error;
      });
      if (next.done) return await forwarder.finish();
      await forwarder.add(next.value);
    }
  } finally {
    void batches.return(undefined).catch(() => {});
  }
}
