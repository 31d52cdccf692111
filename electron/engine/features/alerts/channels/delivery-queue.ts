import { writeDuration } from '../../../../../shared/alerts/rule.ts';
import { toErrorData } from '../../../../../shared/errors.ts';
import { counted } from '../../../../../shared/text/describe-count.ts';
import { joinAlerts, type Alert } from './alert.ts';
import { RejectionError, deliverOnce, type Channel } from './channel.ts';

/** Beyond this many, a new alert is merged into the last, so that no match goes uncounted. */
export const MAX_WAITING = 20;
/** Retrying seldom fixes a rejection, and a command that fails may have paged someone each time. */
export const MAX_REJECTIONS = 4;
const FIRST_DELAY_MILLISECONDS = 1000;
const MAX_DELAY_MILLISECONDS = 300_000;
/** About a day of retries. */
export const MAX_ATTEMPTS = 300;

/** Delivers one rule's alerts to one channel, in order. Each pair has its own queue, so none blocks another. */
export class DeliveryQueue {
  readonly #channel: Channel;
  readonly #report: (message: string) => void;
  readonly #onDelivered: () => void;
  /** The first is the one being delivered. */
  readonly #waiting: Alert[] = [];
  #working: Promise<void> = Promise.resolve();
  #endDelay = (): void => {};
  #isClosing = false;
  readonly #abandon = new AbortController();

  /** `onDelivered` follows each delivery that gave no warning. */
  constructor(channel: Channel, report: (message: string) => void, onDelivered = (): void => {}) {
    this.#onDelivered = onDelivered;
    this.#channel = channel;
    this.#report = report;
  }

  add(alert: Alert): void {
    const waiting = this.#waiting;
    waiting.push(waiting.length < MAX_WAITING ? alert : joinAlerts(waiting.pop()!, alert));
    if (waiting.length === 1) this.#working = this.#work();
  }

  /** Tries the waiting alerts once more, up to the timeout. Returns whether all were delivered. */
  async close(timeoutMilliseconds: number): Promise<boolean> {
    this.#isClosing = true;
    this.#endDelay();
    const deadline = setTimeout(() => this.#abandon.abort(), timeoutMilliseconds);
    await this.#working;
    clearTimeout(deadline);
    const { length } = this.#waiting;
    if (length > 0) this.#report(`${counted(length, 'alert was', 'alerts were')} not delivered.`);
    return length === 0;
  }

  async #work(): Promise<void> {
    while (this.#waiting.length > 0 && (await this.#deliver(this.#waiting[0]!))) this.#waiting.shift();
  }

  /** False when the queue closed before the alert was delivered or given up. */
  async #deliver(alert: Alert): Promise<boolean> {
    for (let attempt = 1, rejections = 0; ; attempt++) {
      try {
        const warning = await deliverOnce(this.#channel, alert, this.#abandon.signal);
        if (warning) this.#report(warning);
        else if (attempt > 1) this.#report(`Delivered at attempt ${attempt}.`);
        if (!warning) this.#onDelivered();
        return true;
      } catch (error) {
        const { message } = toErrorData(error);
        if (this.#isClosing) {
          this.#report(message);
          return false;
        }
        if (error instanceof RejectionError) rejections++;
        if (rejections === MAX_REJECTIONS || attempt === MAX_ATTEMPTS) {
          this.#report(`${message} Gave up on the alert of ${alert.time.toISOString()} after ${attempt} attempts.`);
          return true;
        }
        const retryAfterMilliseconds = (error as { retryAfter?: number }).retryAfter ?? 0;
        const delay = Math.min(
          Math.max(retryAfterMilliseconds, FIRST_DELAY_MILLISECONDS * 2 ** (attempt - 1)),
          MAX_DELAY_MILLISECONDS,
        );
        this.#report(`${message} Trying again in ${writeDuration(delay)}.`);
        await this.#delay(delay);
      }
    }
  }

  #delay(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const timeout = setTimeout(resolve, milliseconds);
      this.#endDelay = () => {
        clearTimeout(timeout);
        resolve();
      };
    });
  }
}
