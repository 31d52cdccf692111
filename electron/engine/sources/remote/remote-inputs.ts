import { setTimeout as pause } from 'node:timers/promises';
import { throwIfCancelled } from '../../../../shared/cancellation.ts';
import { parseRemoteAddress, hostNameOf, shownPathOf } from '../../../../shared/source/remote-address.ts';
import type { Warning } from '../../../../shared/warning.ts';
import type { InputPathOptions } from '../discovery/input-path.ts';
import { expandHosts } from './expand-hosts.ts';
import { FetchApproval } from './fetch-approval.ts';
import { RemoteInput } from './remote-input.ts';

/** How long a window keeps the sources that are ready waiting for the other hosts. */
const MAX_WAIT_MILLISECONDS = 2000;

export interface RemoteInputsSetup extends Omit<InputPathOptions, 'prefix'> {
  /** Whether work that would fetch much waits for `approval`. Otherwise it warns. */
  asksBeforeFetching: boolean;
  fetchesGrowth: boolean;
  /** What tells the names from these paths of one host apart. */
  prefixesOf(paths: string[]): string[];
  onWarning(warning: Warning): void;
  onPolled(): void;
  onFailureChanged(): void;
}

/** The remote addresses of one log. */
export class RemoteInputs {
  readonly approval: FetchApproval;

  /** By the address as it was typed. */
  readonly #inputs = new Map<string, RemoteInput[]>();

  constructor(typed: readonly string[], setup: RemoteInputsSetup) {
    const approval = (this.approval = new FetchApproval(setup.asksBeforeFetching ? null : setup.onWarning));
    const expanded = typed.map((text) => expandHosts(text).map((each) => parseRemoteAddress(each)!));
    const all = expanded.flat();
    for (const [index, addresses] of expanded.entries()) {
      const inputs = addresses.map((address) => {
        const onHost = all.filter((other) => hostNameOf(other) === hostNameOf(address));
        const prefix = setup.prefixesOf(onHost.map(shownPathOf))[onHost.indexOf(address)]!;
        const alike = onHost.filter((other) => shownPathOf(other) === shownPathOf(address));
        const ordinal = [...new Set(alike.map(({ path }) => path))].indexOf(address.path) + 1;
        return new RemoteInput(address, { ...setup, approval, prefix, suffix: ordinal > 1 ? `#${ordinal}` : '' });
      });
      this.#inputs.set(typed[index]!, inputs);
    }
  }

  get all(): RemoteInput[] {
    return [...this.#inputs.values()].flat();
  }

  /** Why addresses cannot be read now. */
  get failures(): string[] {
    return [...new Set(this.all.flatMap((input) => input.failureText ?? []))];
  }

  /** One for each host that the address names. Undefined for a local path. */
  of(typed: string): RemoteInput[] | undefined {
    return this.#inputs.get(typed);
  }

  /** Waits for every host. */
  async connect(signal: AbortSignal): Promise<void> {
    await this.#closingIfCancelled(Promise.all(this.all.map((input) => input.connect())), signal);
  }

  /** Once there is something to show, the other hosts are waited for only briefly, and join when they answer. */
  async connectSome(hasOtherSources: boolean, signal: AbortSignal): Promise<void> {
    const connecting = this.all.map((input) => input.connect());
    const ready = connecting.map((connected, index) => connected.then(() => this.all[index]!.throwIfFailed()));
    const waited = Promise.any(hasOtherSources ? [...ready, null] : ready).then(
      () => pause(MAX_WAIT_MILLISECONDS, null, { ref: false }),
      () => {},
    );
    await this.#closingIfCancelled(Promise.race([Promise.all(connecting), waited]), signal);
    for (const input of this.all) input.stopWaiting();
  }

  close(): void {
    for (const input of this.all) input.close();
  }

  /** Connecting may outlast the call that began it, so only closing ends it. */
  async #closingIfCancelled(connecting: Promise<unknown>, signal: AbortSignal): Promise<void> {
    const close = (): void => this.close();
    signal.addEventListener('abort', close);
    if (signal.aborted) close();
    await connecting.finally(() => signal.removeEventListener('abort', close));
    throwIfCancelled(signal);
  }
}
