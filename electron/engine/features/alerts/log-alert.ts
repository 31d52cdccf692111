import type { Firing } from '../../../../shared/alerts/rule-timer.ts';
import { MAX_COUNT } from '../../../../shared/alerts/rule.ts';
import type { AlertId, AlertSpec, AlertState } from '../../../../shared/api/alert-model.ts';
import type { ParseOverrides } from '../../../../shared/api/model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import { MILLISECOND } from '../../../../shared/time/micros.ts';
import { Emitter } from '../../io/async/emitter.ts';
import type { Batch } from '../../query/select/batch.ts';
import type { SliceEntry } from '../../query/select/read-entries.ts';
import type { Log } from '../../query/log/log.ts';
import { previewOf } from './channels/alert.ts';
import { RuleWatch } from './watch-rule.ts';
import type { WindowChannels } from './window-channels.ts';

export function checkAlertSpec({ query, when, cooldown }: AlertSpec): void {
  parseQuery(query);
  const { count = 1, within = 1, absent = 1 } = when as Partial<Record<'count' | 'within' | 'absent', number>>;
  const isValid = [count, within, absent, cooldown + 1].every((value) => Number.isSafeInteger(value) && value > 0);
  if (!isValid || count > MAX_COUNT)
    throw new KerfError('usage', `An alert needs a count from 1 to ${MAX_COUNT}, and lengths of time above zero.`);
}

/** The channels' code is loaded only for an alert that has an address. */
export const openChannels = async (log: Log, spec: AlertSpec): Promise<WindowChannels | undefined> =>
  spec.notify?.length ? (await import('./window-channels.ts')).WindowChannels.open(log, spec) : undefined;

/** A rule that runs on a window's log, sharing its sources, so that a command is not run a second time. */
export class LogAlert {
  readonly log: Log;
  readonly changes = new Emitter();
  state: AlertState;

  readonly #watch: RuleWatch;
  readonly #channels: WindowChannels | undefined;
  readonly #closing = new AbortController();
  #overrides: ParseOverrides[];

  /** The log must have been decompressed. */
  constructor(id: AlertId, log: Log, spec: AlertSpec, channels?: WindowChannels) {
    checkAlertSpec(spec);
    const { hidden = [] } = spec;
    const { slots, rotationSets: sets } = log.sourceSet;
    const isHidden = ({ spec: { name } }: Batch): boolean =>
      slots.all.some(({ set, source }) => hidden.includes(set.id) && source.name === name);
    this.log = log;
    this.state = { id, firings: 0, last: null, fault: null, channels: channels?.labels };
    this.#channels = channels;
    channels?.changes.listen(() => this.#change({ deliveryError: channels.error }));
    this.#overrides = sets.all.map((set) => set.overrides);
    this.#watch = new RuleWatch(log.sourceSet, {
      ...spec,
      counts: (batch) => !isHidden(batch),
      onFiring: (firing) => this.#noteFiring(firing),
      onError: (failure) => this.#change({ fault: failure }),
    });
    slots.listeners.add(this.#onSlotChange);
  }

  close(): void {
    this.#closing.abort();
    this.log.sourceSet.slots.listeners.delete(this.#onSlotChange);
    this.#watch.stop();
    this.#channels?.close();
  }

  #change(change: Partial<AlertState>): void {
    this.state = { ...this.state, ...change };
    this.changes.emit();
  }

  #noteFiring(firing: Firing<SliceEntry>): void {
    const { kind, count, samples } = firing;
    const last = {
      kind,
      count,
      time: Date.now() * MILLISECOND,
      level: samples[0]?.level ?? null,
      preview: previewOf(firing),
    };
    this.#change({ firings: this.state.firings + 1, last });
    this.#channels?.send(firing, (failure) => this.#change({ fault: failure }));
  }

  /** A change of encoding reopens the file, and all its entries would otherwise count as new. */
  readonly #onSlotChange = (): void => {
    const before = this.#overrides;
    this.#overrides = this.log.sourceSet.rotationSets.all.map((set) => set.overrides);
    if (before.every(({ encoding }, set) => encoding === this.#overrides[set]!.encoding)) return;
    this.#watch.pause();
    // It fails only when the alert or its log is closed.
    this.#resumeOnceRead().catch(() => {});
  };

  async #resumeOnceRead(): Promise<void> {
    await this.log.refresh();
    await this.log.whenDecompressed(this.#closing.signal, () => {});
    this.#watch.resume();
  }
}
