import { throwIfCancelled } from '../../shared/cancellation.ts';
import { isCancelled, KerfError, toErrorData } from '../../shared/errors.ts';
import type { Call } from '../engine/api/log/call.ts';
import { OpenedLog } from '../engine/api/log/opened-log.ts';
import type { SourceOptions } from '../engine/api/log/options.ts';
import type { RedactedCopy } from '../engine/api/log/redacted-copy.ts';
import type { RedactionOptions } from '../engine/api/log/redaction-options.ts';

export interface ServeOptions extends SourceOptions, RedactionOptions {
  redact?: boolean;
}

/** How long to wait for a command's first lines, from which its format is detected. */
const STREAM_TIMEOUT_MILLISECONDS = 500;

async function redactedCopyOf(log: OpenedLog, options: ServeOptions, call: Call): Promise<RedactedCopy> {
  const { redactionRulesOf, takeRedactionWarnings } = await import('../engine/api/log/redaction-options.ts');
  const { RedactedCopy } = await import('../engine/api/log/redacted-copy.ts');
  const copy = new RedactedCopy(log, await redactionRulesOf(options));
  takeRedactionWarnings().forEach(call.onWarning);
  return copy;
}

/** The only log that the tools can reach: the named sources as they are at each call, or their masked copy. */
export class ServedLog {
  readonly #original: OpenedLog;
  readonly #copy: RedactedCopy | null;
  #queue: Promise<unknown> = Promise.resolve();
  #isClosed = false;

  static async open(paths: string[], options: ServeOptions, call: Call): Promise<ServedLog> {
    const settings = { follows: true, streamTimeout: STREAM_TIMEOUT_MILLISECONDS, outputs: [1, 2] };
    const log = await OpenedLog.open(paths, options, settings, call);
    try {
      return new ServedLog(log, options.redact ? await redactedCopyOf(log, options, call) : null);
    } catch (error) {
      log.close();
      throw error;
    }
  }

  private constructor(original: OpenedLog, copy: RedactedCopy | null) {
    this.#original = original;
    this.#copy = copy;
  }

  get isRedacted(): boolean {
    return this.#copy !== null;
  }

  /** Calls take turns, so that the log does not change under one. Each uses all the threads anyway. */
  use<Result>(call: Call, work: (log: OpenedLog) => Promise<Result>): Promise<Result> {
    const result = this.#queue.then(async () => {
      throwIfCancelled(call.signal);
      const log = await this.#current(call);
      const answer = await work(log);
      log.warnOfEdits(call.onWarning);
      return answer;
    });
    this.#queue = result.catch(() => {});
    return result;
  }

  async whenIdle(): Promise<void> {
    await this.#queue;
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#copy?.close();
    this.#original.close();
  }

  async #current(call: Call): Promise<OpenedLog> {
    const copy = this.#copy;
    const mask = (message: string): string => copy?.maskMessage(message) ?? message;
    const onWarning: Call['onWarning'] = (warning) =>
      call.onWarning({
        ...warning,
        message: mask(warning.messageWithoutFlag ?? warning.message),
        messageWithoutFlag: undefined,
      });
    try {
      await this.#original.refresh({ ...call, onWarning });
    } catch (error) {
      throw isCancelled(error) ? error : new KerfError('failure', mask(toErrorData(error).message));
    }
    // A warning about how a source is parsed may quote a part of a line, too small to be recognised as sensitive.
    for (const warning of this.#original.warnings) if (!copy || !warning.sources) onWarning(warning);
    if (!copy) return this.#original;
    const log = await copy.update({ ...call, onWarning });
    log.warnings.forEach(call.onWarning);
    return log;
  }
}
