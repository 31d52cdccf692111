import type { StreamState } from '../../../../shared/api/model.ts';
import { KerfError, toErrorData } from '../../../../shared/errors.ts';
import { LINE_FEED } from '../../../../shared/text/codec.ts';
import { Emitter } from '../../io/async/emitter.ts';
import { SpoolQuota } from '../../io/spool/spool-quota.ts';
import { Spool } from '../../io/spool/spool.ts';
import type { Feed } from './feeds.ts';

export * from './feeds.ts';

const MAX_ERROR_TEXT = 8000;

/** A pipe or a command, spooled so that it can be read like a file. When the spool is full it stops, and says so. */
export class Stream {
  readonly label: string;
  readonly spool: Spool;
  readonly changes = new Emitter();
  state: StreamState;

  readonly #feed: Feed;
  readonly #onErrorText: ((text: string) => void) | undefined;
  #stop: (() => void) | null = null;
  #lastByte = LINE_FEED;

  constructor(label: string, feed: Feed, command: string | null, onErrorText?: (text: string) => void) {
    this.label = label;
    this.spool = new Spool(label, new SpoolQuota(label));
    this.state = { command, status: 'ended', failure: null, failureCause: null, errorText: '' };
    this.#feed = feed;
    this.#onErrorText = onErrorText;
    this.start();
  }

  get isRunning(): boolean {
    return this.state.status === 'running';
  }

  /** Starts it, or starts it again. New output is appended to the earlier output. */
  start(): void {
    this.stop();
    this.#change({ status: 'running', failure: null, failureCause: null, errorText: '' });
    let isCurrent = true;
    const end = (failure: string | null, failureCause: string | null = null): void => {
      if (!isCurrent) return;
      this.stop();
      this.#change({ status: failure === null ? 'ended' : 'failed', failure, failureCause });
    };
    const onEnd = (cause: string | null): void =>
      end(
        cause &&
          `${this.state.command === null ? `Reading ${this.label}` : `The command "${this.label}"`} failed: ${cause}.`,
        cause,
      );
    const onBytes = (bytes: Buffer): void => {
      try {
        if (isCurrent) this.#append(bytes);
      } catch (error) {
        end(`${toErrorData(error).message} What came before is kept; nothing after it was read.`);
      }
    };
    const onErrorText = (text: string): void => {
      this.#onErrorText?.(text);
      this.#change({ errorText: (this.state.errorText + text).slice(-MAX_ERROR_TEXT) });
    };
    try {
      if (this.#lastByte !== LINE_FEED) this.#append(Buffer.of(LINE_FEED));
      const stopFeed = this.#feed({ onBytes, onErrorText, onEnd });
      this.#stop = () => {
        isCurrent = false;
        stopFeed();
      };
    } catch (error) {
      onEnd(toErrorData(error).message);
    }
  }

  stop(): void {
    this.#stop?.();
    this.#stop = null;
    if (this.isRunning) this.#change({ status: 'stopped' });
  }

  throwIfFailed(): void {
    if (this.state.failure !== null) throw new KerfError('failure', this.state.failure);
  }

  close(): void {
    this.stop();
    this.spool.close();
  }

  #append(bytes: Buffer): void {
    this.spool.append(bytes);
    this.#lastByte = bytes.at(-1) ?? this.#lastByte;
    this.changes.emit();
  }

  #change(changes: Partial<StreamState>): void {
    this.state = { ...this.state, ...changes };
    this.changes.emit();
  }
}
