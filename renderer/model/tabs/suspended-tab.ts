import type { FileRequest } from '../../../shared/api/launch.ts';
import { tabKey, type StoredTab } from '../../../shared/api/workspace-model.ts';
import { isCancelled, toErrorData } from '../../../shared/errors.ts';
import { isAddress } from '../../../shared/source/source-address.ts';
import { CancellableTask } from '../../ui/state/cancellable-task.ts';
import { Store } from '../../ui/state/store.ts';
import { storeClosed } from '../tab/tab-storage.ts';

/**
 * A tab restored from an earlier run. Its log is opened only when it is shown, so that old tabs do not slow startup.
 */
export class SuspendedTab extends Store<{ opening: boolean; error: string | null }> {
  readonly stored: StoredTab;
  readonly files: FileRequest;
  /** As `tabKey` gives it. */
  readonly id: string;
  readonly #task = new CancellableTask();

  constructor(stored: StoredTab) {
    super({ opening: false, error: null });
    this.stored = stored;
    this.files = stored.files;
    this.id = tabKey(stored);
  }

  /** Whether opening it would run a command, read a pipe or connect to a host, which only the user may start. */
  get needsConsent(): boolean {
    return this.stored.hasStreams || this.stored.commands.length > 0 || this.isRemote;
  }

  get isRemote(): boolean {
    return this.files.paths.some(isAddress);
  }

  async open(work: (signal: AbortSignal) => Promise<unknown>): Promise<void> {
    if (this.state.opening) return;
    this.set({ opening: true, error: null });
    try {
      await work(this.#task.start());
    } catch (error) {
      this.set({ opening: false, error: isCancelled(error) ? null : toErrorData(error).message });
    }
  }

  close(): void {
    this.#task.cancel();
    storeClosed(this.stored);
  }
}
