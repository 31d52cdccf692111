import { dirname } from 'node:path';
import { failureUnlessRequested } from '../../../../shared/cancellation.ts';
import { KerfError, cancelledError, isCancelled, toErrorData } from '../../../../shared/errors.ts';
import type { JobId, JobState, ListenRequest, ListenerState } from '../../../../shared/api/syslog-model.ts';
import type { SendRequest, SenderState } from '../../../../shared/api/syslog-model.ts';
import { readMessageLimit } from '../../../../shared/syslog/message-size.ts';
import { Emitter } from '../../io/async/emitter.ts';
import { graceAfter } from '../../output/delivery/forward-batches.ts';
import { sendView } from '../../output/delivery/send-view.ts';
import { ONE_OFF_ATTEMPTS, Sender, describeRefusal } from '../../output/delivery/sender.ts';
import { resolveTypedPath } from '../../io/system/window-paths.ts';
import type { View } from '../../query/view/view.ts';
import { Listener } from '../../features/listen/listener.ts';

const MAX_LISTED_REFUSALS = 100;

class Job<State extends JobState> {
  readonly changes = new Emitter();
  readonly stopping = new AbortController();
  state!: State;

  update(change: Partial<State>): void {
    this.state = { ...this.state, ...change, revision: this.state.revision + 1 };
    this.changes.emit();
  }
}

/** No shell has expanded the paths that a user types into the window. */
function withPaths<Request extends object>(request: Request): Request {
  const isPath = (name: string, value: unknown): boolean =>
    ['dir', 'unix', 'ca', 'cert', 'key'].includes(name) && typeof value === 'string' && value.trim() !== '';
  const pairs = Object.entries(request).map(([name, value]) => [
    name,
    isPath(name, value) ? resolveTypedPath(value) : value,
  ]);
  return Object.fromEntries(pairs) as Request;
}

/** The listeners and senders of one window. They end with it. */
export class SyslogJobs {
  readonly #jobs = new Map<JobId, Job<JobState>>();
  readonly #closed: AbortSignal;

  constructor(closed: AbortSignal) {
    this.#closed = closed;
    closed.addEventListener('abort', () => [...this.#jobs.keys()].forEach((id) => this.stop(id)));
  }

  async listen(request: ListenRequest, signal: AbortSignal): Promise<ListenerState> {
    const listener = await Listener.start(withPaths(request));
    if (signal.aborted || this.#closed.aborted) {
      listener.stop();
      throw cancelledError();
    }
    const { folder, addresses, report } = listener;
    const job = this.#add(new Job<ListenerState>(), { kind: 'listener', folder, addresses, ...report });
    listener.changes.listen(() => job.update(listener.report));
    job.stopping.signal.addEventListener('abort', () => {
      let failure: string | null = null;
      try {
        listener.stop();
      } catch (error) {
        failure = toErrorData(error).message;
      }
      job.update({ ...listener.report, isRunning: false, trouble: failure });
    });
    return job.state;
  }

  async send(view: View, request: SendRequest): Promise<SenderState> {
    const job = new Job<SenderState>();
    const { signal } = job.stopping;
    const { urls, ca, cert, key, follow } = withPaths(request);
    const { rfc, host, app, facility, severity } = request;
    const refusals: string[] = [];
    const sender: Sender = await Sender.open(urls, {
      rfc,
      host,
      app,
      facility,
      severity,
      ca,
      cert,
      key,
      maxMessageBytes: readMessageLimit(request.maxMessage),
      headers: request.headers,
      attempts: follow ? Infinity : ONE_OFF_ATTEMPTS,
      onRetry: (failure) => job.update({ trouble: failure }),
      onRefused(refusal) {
        if (refusals.length < MAX_LISTED_REFUSALS) refusals.push(describeRefusal(refusal));
        job.update({ refused: sender.counts.refused, refusals: [...refusals] });
      },
      signal: graceAfter(signal),
    });
    if (this.#closed.aborted) throw cancelledError();
    if (follow) this.#refuseLoop(view, sender);
    this.#add(job, { kind: 'sender', url: sender.url, trouble: null, ...sender.counts, refusals: [] });
    let overlong = 0;
    const onAcknowledged = (): void =>
      job.update({ url: sender.url, ...sender.counts, cut: sender.counts.cut + overlong });
    void sendView(view, request, { sender, onAcknowledged, onCut: () => overlong++ }, signal)
      .then(
        () => null,
        (error: unknown) => {
          const reported = failureUnlessRequested(error, signal);
          return isCancelled(reported) ? null : toErrorData(reported).message;
        },
      )
      .then((failure) => {
        sender.close();
        job.update({ isRunning: false, trouble: failure });
      });
    return job.state;
  }

  async changed(id: JobId, revision: number, signal: AbortSignal): Promise<JobState> {
    const job = this.#job(id);
    await job.changes.until(() => job.state.revision > revision || !job.state.isRunning, signal);
    return job.state;
  }

  stop(id: JobId): void {
    this.#job(id).stopping.abort();
  }

  #job(id: JobId): Job<JobState> {
    const job = this.#jobs.get(id);
    if (!job) throw new KerfError('usage', 'There is no such listener or sender.');
    return job;
  }

  #add<State extends JobState>(job: Job<State>, own: Omit<State, 'id' | 'revision' | 'isRunning'>): Job<State> {
    job.state = { ...own, id: this.#jobs.size + 1, revision: 0, isRunning: true } as State;
    this.#jobs.set(job.state.id, job);
    return job;
  }

  /** Each message would come back as a new entry, until the disk was full. */
  #refuseLoop({ log }: View, { destinations }: Sender): void {
    const own = destinations.map(({ url }) => url.replace('//localhost:', '//127.0.0.1:').replace(/^otlp:/, 'http:'));
    for (const { state } of this.#jobs.values()) {
      if (state.kind !== 'listener' || !state.isRunning) continue;
      const isRead = log.sources.some(({ path }) => dirname(path) === state.folder);
      if (
        isRead &&
        state.addresses.some((url) => own.includes(url.replace(/\/\/(0\.0\.0\.0|\[::\]):/, '//127.0.0.1:')))
      )
        throw new KerfError('usage', 'That address feeds this very log, so sending would never end. Choose another.');
    }
  }
}
