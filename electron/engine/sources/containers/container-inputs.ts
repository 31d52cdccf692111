import { KerfError } from '../../../../shared/errors.ts';
import type { Stream } from '../streams/stream.ts';
import { ContainerGroup, type GroupOptions } from './container-group.ts';

/** The container addresses of one log. */
export class ContainerInputs {
  /** Why an address could not be opened. The others go on. */
  readonly failures: KerfError[] = [];

  readonly #groups = new Map<string, ContainerGroup>();
  readonly #initial = new Map<string, Stream[]>();
  readonly #joined: Stream[] = [];
  readonly #follows: boolean;

  /** Throws for a malformed address, before any tool has been run. `onJoin` tells that `takeJoined` has more. */
  constructor(addresses: string[], options: Omit<GroupOptions, 'claimed' | 'onJoin'>, onJoin: () => void) {
    const common: GroupOptions = {
      ...options,
      claimed: new Set(),
      onJoin: (stream) => {
        this.#joined.push(stream);
        onJoin();
      },
    };
    this.#follows = options.follows;
    for (const address of addresses) this.#groups.set(address, new ContainerGroup(address, common));
  }

  /** Whether a container may still appear or restart. */
  get isWatching(): boolean {
    return this.#follows && this.#initial.size > 0;
  }

  async open(signal: AbortSignal): Promise<void> {
    const opening = [...this.#groups].map(async ([address, group]) =>
      this.#initial.set(address, await group.open(signal)),
    );
    for (const result of await Promise.allSettled(opening)) {
      if (result.status === 'fulfilled') continue;
      if (!(result.reason instanceof KerfError) || result.reason.kind !== 'failure') throw result.reason;
      this.failures.push(result.reason);
    }
  }

  /** The streams that an address gave when it was opened. */
  of(address: string): Stream[] {
    return this.#initial.get(address) ?? [];
  }

  /** The streams of the containers that have appeared since the last call. */
  takeJoined(): Stream[] {
    return this.#joined.splice(0);
  }

  close(): void {
    for (const group of this.#groups.values()) group.close();
  }
}
