import { isCancelled, KerfError, toErrorData } from '../../../../shared/errors.ts';
import { createWarning, type Warning } from '../../../../shared/warning.ts';
import type { Feed } from '../streams/feeds.ts';
import { Stream } from '../streams/stream.ts';
import { RUNTIMES } from './list-containers.ts';
import { ResumePoint, type LineTime } from './resume-point.ts';
import { describeToolError, runTool } from './run-tool.ts';
import type { Container, LogOptions } from './runtime.ts';
import { TimestampedLines } from './timestamped-lines.ts';

/** After each failure in a row, twice as many listings pass before the next attempt, up to this many. */
const MAX_SKIPPED_LISTINGS = 15;

export interface ContainerLogOptions {
  /** The address that found it, as it was typed. */
  address: string;
  follows: boolean;
  /** Whether it existed when the address was opened. What such a container lost before is no loss of Kerf's. */
  isInitial: boolean;
  onWarning(warning: Warning): void;
}

/** One container's log as a stream, continued through restarts, replacements and broken connections. */
export class ContainerLog {
  readonly stream: Stream;

  readonly #options: ContainerLogOptions;
  #container: Container;
  #resumePoint = new ResumePoint();
  /** How many restarts the container had when its log was last read. Null if its earlier runs are not expected. */
  #restartsRead: number | null;
  #tail: number | null;
  #isFollowing = false;
  /** How many listings have shown a newer run while the follow went on. Null once one has shown the expected run. */
  #newerListings: number | null = 0;
  #failures = 0;
  #listingsToSkip = 0;

  constructor(container: Container, options: ContainerLogOptions) {
    this.#container = container;
    this.#options = options;
    this.#restartsRead = options.isInitial ? null : 0;
    this.#tail = options.isInitial ? container.address.tail : null;
    this.stream = new Stream(container.name, this.#feed, null);
    this.stream.state.address = options.address;
  }

  /** Whether what the log held at first has been read, or has failed to be. */
  get isCaughtUp(): boolean {
    return this.#isFollowing || !this.stream.isRunning;
  }

  /** Whether it is followed, and nothing can happen to it without ending the follow. */
  get isSettled(): boolean {
    return this.stream.isRunning && this.#newerListings === null;
  }

  /** Takes the container's latest listing, and reads on if there may be more. */
  update(container: Container): void {
    const { status, failureCause } = this.stream.state;
    const isSpoolFull = status === 'failed' && failureCause === null;
    if (status === 'running') return this.#checkRun(container);
    if (isSpoolFull) return;
    const isReplaced = container.id !== this.#container.id;
    const mayHaveGrown = container.isRunning || isReplaced || container.revision !== this.#container.revision;
    if (status === 'failed' ? !isReplaced && this.#listingsToSkip-- > 0 : !mayHaveGrown) return;
    if (isReplaced) {
      this.#resumePoint = new ResumePoint();
      this.#restartsRead = 0;
      this.#tail = null;
    }
    this.#container = container;
    this.stream.start();
  }

  /** kubectl cannot name a run. A follow that outlasts its run was given a newer one, which began just before it. */
  #checkRun({ restarts }: Container): void {
    if (!this.#isFollowing || this.#newerListings === null) return;
    if (restarts > this.#restartsRead!) {
      if (++this.#newerListings < 2) return;
      this.#warnOfLoss(restarts, 'it restarted while Kerf was connecting');
      this.#restartsRead = restarts;
    }
    this.#newerListings = null;
  }

  #warnOfLoss(restart: number, cause: string): void {
    const source = this.#container.name;
    const message = `Lines of ${source} from before restart ${restart} may be missing: ${cause}.`;
    this.#options.onWarning(createWarning('container-lines-lost', message, { source }));
  }

  readonly #feed: Feed = ({ onBytes, onEnd }) => {
    this.#isFollowing = false;
    this.#newerListings = 0;
    const reading = new AbortController();
    this.#readAll(onBytes, reading.signal).then(
      () => onEnd(null),
      (error: unknown) => {
        this.#listingsToSkip = Math.min(2 ** this.#failures++ - 1, MAX_SKIPPED_LISTINGS);
        onEnd(toErrorData(error).message);
      },
    );
    return () => reading.abort();
  };

  async #readAll(onBytes: (bytes: Buffer) => void, signal: AbortSignal): Promise<void> {
    const { hasLog, isRunning, restarts } = this.#container;
    if (hasLog && this.#tail === null && restarts > (this.#restartsRead ?? 0))
      await this.#readPrevious(onBytes, signal);
    // The backlog is read by itself, since nothing in a follow's output tells where it ends.
    if (hasLog) await this.#read({ tail: this.#tail }, onBytes, signal);
    this.#restartsRead = restarts;
    this.#tail = null;
    this.#failures = 0;
    if (!isRunning || !this.#options.follows) return;
    this.#isFollowing = true;
    this.stream.changes.emit();
    await this.#read({ follows: true }, onBytes, signal);
  }

  /** Kubernetes keeps the log of one earlier run, and may already have removed that. */
  async #readPrevious(onBytes: (bytes: Buffer) => void, signal: AbortSignal): Promise<void> {
    const { restarts } = this.#container;
    if (this.#restartsRead !== null && restarts > this.#restartsRead + 1)
      this.#warnOfLoss(restarts, 'it restarted more than once between two reads, and only its last two runs are kept');
    try {
      await this.#read({ previous: true }, onBytes, signal);
    } catch (error) {
      if (isCancelled(error)) throw error;
      const { message } = toErrorData(error);
      // After any other failure the log is still there, and reading the newer run now would move the resume point past it.
      if (!/not found|unable to retrieve container logs|no such file/i.test(message)) throw error;
      if (this.#restartsRead !== null) this.#warnOfLoss(restarts, message);
    }
  }

  async #read(options: LogOptions, onBytes: (bytes: Buffer) => void, signal: AbortSignal): Promise<void> {
    const runtime = RUNTIMES[this.#container.address.scheme];
    const { since, take } = this.#resumePoint.beginRead(Boolean(options.tail));
    const taken: Buffer[] = [];
    const onLine = (line: Buffer, time: LineTime): void => {
      if (take(time)) taken.push(runtime.repairLine?.(line) ?? line);
    };
    const flush = (): void => {
      if (taken.length > 0) onBytes(Buffer.concat(taken.splice(0)));
    };
    const writeTo = (lines: TimestampedLines) => (bytes: Buffer) => {
      lines.write(bytes);
      flush();
    };
    const [stdout, stderr] = [new TimestampedLines(onLine), new TimestampedLines(onLine)];
    const remarks = (): string => stdout.remarks + stderr.remarks;
    const run = {
      args: runtime.logArguments(this.#container, { ...options, since, tail: since === null ? options.tail : null }),
      follows: options.follows,
      onBytes: writeTo(stdout),
      onStderrBytes: runtime.logsToStderr ? writeTo(stderr) : undefined,
      remarks,
    };
    await runTool(runtime, run, signal);
    stdout.end();
    stderr.end();
    flush();
    if (remarks().trim() === '') return;
    const remark = describeToolError(runtime, remarks());
    // A kubelet that cannot read a log says so in the log's place, and kubectl exits with status 0.
    if (!runtime.logsToStderr) throw new KerfError('failure', remark);
    const source = this.#container.name;
    this.#options.onWarning(createWarning('container-remark', `While ${source} was read, ${remark}.`, { source }));
  }
}
