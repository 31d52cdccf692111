import { homedir } from 'node:os';
import { notifyItemOf } from '../../../../shared/alerts/channel-address.ts';
import type { Firing } from '../../../../shared/alerts/rule-timer.ts';
import type { AlertSpec } from '../../../../shared/api/alert-model.ts';
import { KerfError, toErrorData } from '../../../../shared/errors.ts';
import type { RedactionRules } from '../../../../shared/redact/user-rules.ts';
import { YamlFile } from '../../../../shared/yaml/yaml-file.ts';
import { Emitter } from '../../io/async/emitter.ts';
import { Secrets } from '../../io/network/secrets.ts';
import { loadRedactionRules } from '../../output/redaction/redaction-rules.ts';
import type { Log } from '../../query/log/log.ts';
import type { SliceEntry } from '../../query/select/read-entries.ts';
import { alertOf, ruleNameOf, type Alert } from './channels/alert.ts';
import { deliverOnce, type Channel } from './channels/channel.ts';
import { DeliveryQueue } from './channels/delivery-queue.ts';
import { readChannel } from './channels/read-channel.ts';
import { redactFiring } from './redact-firing.ts';

const WORDING = { subject: 'it', oneDocument: '', quoting: '' };
const LAST_ATTEMPT_MILLISECONDS = 5000;

/** An address is read as an item of a rules file, so the same checks apply. */
function channelOf(address: string): Channel {
  const item = notifyItemOf(address);
  const yaml = new YamlFile(JSON.stringify(item), WORDING);
  const context = { yaml, secrets: new Secrets(process.env), folder: homedir(), warn: () => {} };
  const channel = readChannel(context, [], item);
  if (channel && yaml.errors.length === 0) return channel;
  throw new KerfError('usage', yaml.errors.map(({ message }) => `In the address, ${message}`).join(' '));
}

/** Where an alert that was started in the window goes, besides the window. */
export class WindowChannels {
  /** Emits when `error` may have changed. */
  readonly changes = new Emitter();

  readonly #rule: Alert['rule'];
  readonly #channels: Channel[];
  readonly #queues: DeliveryQueue[];
  readonly #redaction: RedactionRules | undefined;
  /** The latest error of each channel that has not worked since, by its index. */
  readonly #errors = new Map<number, string>();

  /** Checks the addresses, and connects to nothing. */
  static async open(log: Log, spec: AlertSpec): Promise<WindowChannels> {
    return new WindowChannels(log, spec, spec.redact ? await loadRedactionRules() : undefined);
  }

  private constructor(log: Log, { query, when, notify = [] }: AlertSpec, redaction: RedactionRules | undefined) {
    this.#rule = { name: ruleNameOf(query, log.name), query, when };
    this.#channels = notify.map(channelOf);
    this.#redaction = redaction;
    this.#queues = this.#channels.map(
      (channel, index) =>
        new DeliveryQueue(
          channel,
          (message) => this.#setError(index, `${channel.label}: ${message}`),
          () => this.#setError(index, null),
        ),
    );
  }

  /** They hold no secret. */
  get labels(): string[] {
    return this.#channels.map(({ label }) => label);
  }

  get error(): string | null {
    return [...this.#errors.values()].join(' ') || null;
  }

  send(firing: Firing<SliceEntry>, report: (message: string) => void): void {
    const alert = alertOf(this.#rule, this.#redaction ? redactFiring(firing, this.#redaction, report) : firing);
    for (const queue of this.#queues) queue.add(alert);
  }

  /** Tries each channel once, and throws with the errors of those that fail. */
  async test(signal: AbortSignal): Promise<void> {
    const alert = alertOf(this.#rule, 'test');
    const attempts = this.#channels.map((channel) =>
      deliverOnce(channel, alert, signal).then(
        () => [],
        (error: unknown) => [`${channel.label}: ${toErrorData(error).message}`],
      ),
    );
    const failures = (await Promise.all(attempts)).flat();
    if (failures.length > 0) throw new KerfError('failure', failures.join(' '));
  }

  /** Alerts that are waiting get one more attempt. */
  close(): void {
    for (const queue of this.#queues) void queue.close(LAST_ATTEMPT_MILLISECONDS);
  }

  #setError(index: number, message: string | null): void {
    if (message !== null) this.#errors.set(index, message);
    else if (!this.#errors.delete(index)) return;
    this.changes.emit();
  }
}
