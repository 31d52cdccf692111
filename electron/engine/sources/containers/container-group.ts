import { setMaxListeners } from 'node:events';
import { isCancelled, KerfError } from '../../../../shared/errors.ts';
import { parseContainerAddress, type ContainerAddress } from '../../../../shared/source/container-address.ts';
import { createWarning, readFailure, type Warning } from '../../../../shared/warning.ts';
import type { Stream } from '../streams/stream.ts';
import { ContainerLog } from './container-log.ts';
import { listContainers, RUNTIMES } from './list-containers.ts';
import type { Container } from './runtime.ts';

/** Each takes a process of its tool. */
const MAX_READ_AT_ONCE = 100;
const POLL_MILLISECONDS = 2000;
/** A follow starts after this long even if a backlog is still arriving. */
const BACKLOG_TIMEOUT_MILLISECONDS = 10_000;

export interface GroupOptions {
  follows: boolean;
  /** Whether it is fine that no container matches yet. */
  mayBeEmpty: boolean;
  /** The containers that are being read. The groups of one log share it, so that none is read twice. */
  claimed: Set<string>;
  /** Called for a container that appears later, once its backlog has been read. */
  onJoin(stream: Stream): void;
  onWarning(warning: Warning): void;
}

/** The containers that one address stands for. While following, it lists them again to find new and restarted ones. */
export class ContainerGroup {
  readonly #typed: string;
  readonly #address: ContainerAddress;
  readonly #options: GroupOptions;
  readonly #logs = new Map<string, ContainerLog>();
  readonly #closing = new AbortController();
  #polling: NodeJS.Timeout | undefined;

  constructor(typed: string, options: GroupOptions) {
    this.#typed = typed;
    this.#address = parseContainerAddress(typed);
    this.#options = options;
    setMaxListeners(0, this.#closing.signal);
  }

  /** Resolves to the streams of the containers that exist now, once they hold what has been logged so far. */
  async open(signal: AbortSignal): Promise<Stream[]> {
    const cancel = (): void => this.#closing.abort();
    if (signal.aborted) cancel();
    signal.addEventListener('abort', cancel);
    try {
      const containers = await listContainers(this.#address, this.#closing.signal);
      this.#checkCount(containers.length);
      const logs = containers.flatMap((container) => this.#add(container, true) ?? []);
      await Promise.all(logs.map((log) => this.#whenCaughtUp(log)));
      if (this.#options.follows) this.#schedulePoll();
      return logs.map(({ stream }) => stream);
    } finally {
      signal.removeEventListener('abort', cancel);
    }
  }

  /** Stops the tools. It closes the streams too, as some may not have been handed over yet. */
  close(): void {
    this.#closing.abort();
    clearTimeout(this.#polling);
    for (const { stream } of this.#logs.values()) stream.close();
  }

  #checkCount(count: number): void {
    if (count > MAX_READ_AT_ONCE) throw this.#tooMany();
    if (count > 0) return;
    const { scheme } = this.#address;
    const none = `No ${RUNTIMES[scheme].noun} matches ${this.#typed}`;
    if (!this.#options.mayBeEmpty)
      throw new KerfError(
        'failure',
        `${none}. Check the ${scheme === 'k8s' ? 'namespace, the ' : ''}name and any selector.`,
      );
    this.#options.onWarning(
      createWarning('containers-awaited', `${none} yet. Kerf is waiting for one.`, { address: this.#typed }),
    );
  }

  #tooMany(): KerfError {
    const cause = `${this.#typed} stands for more than the ${MAX_READ_AT_ONCE} containers that are read at once`;
    return new KerfError('failure', `${cause}. Narrow it with a name or a selector.`);
  }

  /** Null for a container that another address has found. */
  #add(container: Container, isInitial: boolean): ContainerLog | null {
    const { claimed, follows, onWarning } = this.#options;
    const key = `${this.#address.scheme} ${container.name}`;
    if (claimed.has(key)) return null;
    const log = new ContainerLog(container, { address: this.#typed, follows, isInitial, onWarning });
    claimed.add(key);
    this.#logs.set(container.name, log);
    return log;
  }

  #whenCaughtUp(log: ContainerLog): Promise<void> {
    const { follows } = this.#options;
    return log.stream.changes.untilWithTimeout(
      (isLate) => (follows ? isLate || log.isCaughtUp : !log.stream.isRunning),
      follows ? BACKLOG_TIMEOUT_MILLISECONDS : Infinity,
      this.#closing.signal,
    );
  }

  get #runningCount(): number {
    return [...this.#logs.values()].filter(({ stream }) => stream.isRunning).length;
  }

  #schedulePoll(): void {
    if (this.#closing.signal.aborted) return;
    this.#polling = setTimeout(() => {
      void this.#poll()
        .catch((error: unknown) => isCancelled(error) || this.#options.onWarning(readFailure(error)))
        .finally(() => this.#schedulePoll());
    }, POLL_MILLISECONDS);
  }

  async #poll(): Promise<void> {
    const { scheme, namespace, name, container: inner } = this.#address;
    const names = scheme === 'docker' ? [name] : [namespace || 'default', name, inner];
    const namesOne = names.every((each) => each !== '' && !each.includes('*'));
    if (namesOne && [...this.#logs.values()].some((log) => log.isSettled)) return;
    const containers = await listContainers(this.#address, this.#closing.signal);
    for (const container of containers) this.#logs.get(container.name)?.update(container);
    for (const container of containers.filter((each) => each.hasLog && !this.#logs.has(each.name))) {
      if (this.#runningCount >= MAX_READ_AT_ONCE) throw this.#tooMany();
      const log = this.#add(container, false);
      // The wait fails only when the group is closed.
      if (log)
        this.#whenCaughtUp(log).then(
          () => this.#options.onJoin(log.stream),
          () => {},
        );
    }
  }
}
