import type { Params, Result } from '../../../../shared/api/methods.ts';
import { isCancelled, toErrorData, type ErrorData } from '../../../../shared/errors.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { CancellableTask } from '../../../ui/state/cancellable-task.ts';
import { Store } from '../../../ui/state/store.ts';

export type ScanMethod = 'listPatterns' | 'findChanges' | 'compareLogs';

export interface ScanState<Value> {
  /** Identifies the parameters of the latest request. */
  requestKey: string;
  /** A partial result while `done` is below 1. */
  value: Value | null;
  done: number;
  isStopped: boolean;
  error: ErrorData | null;
  /** The log's size when the request was made. */
  bytes: number;
}

/** A long-running scan in the engine. Its result outlives the pane, so reopening the pane does not scan again. */
export class PatternScan<M extends ScanMethod> extends Store<ScanState<Result<M>>> {
  readonly #method: M;
  readonly #task = new CancellableTask();

  constructor(method: M) {
    super({ requestKey: '', value: null, done: 0, isStopped: false, error: null, bytes: 0 });
    this.#method = method;
  }

  async run(requestKey: string, params: Params<M>, bytes: number): Promise<void> {
    const signal = this.#task.start();
    // While a complete result is being refreshed, it stays on screen instead of the partial ones.
    const kept = requestKey === this.state.requestKey && this.state.done === 1 ? this.state.value : null;
    this.set({ requestKey, value: kept, done: 0, isStopped: false, error: null, bytes });
    try {
      const value = await engine.call(this.#method, params, {
        signal,
        onProgress: ({ done, soFar }) =>
          this.set({ done: Math.min(done, 0.99), value: kept ?? (soFar as Result<M> | undefined) ?? this.state.value }),
      });
      if (!signal.aborted) this.set({ value, done: 1 });
    } catch (error) {
      if (!isCancelled(error)) this.set({ value: null, done: 1, error: toErrorData(error) });
    }
  }

  stop(): void {
    this.#task.cancel();
    this.set({ isStopped: this.state.done < 1 });
  }
}
