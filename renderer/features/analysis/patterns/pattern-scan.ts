import type { Params, Result } from '../../../../shared/api/methods.ts';
import { isCancelled, toErrorData, type ErrorData } from '../../../../shared/errors.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { CancellableTask } from '../../../ui/state/cancellable-task.ts';
import { Store } from '../../../ui/state/store.ts';

export type Asking = 'listPatterns' | 'findChanges';

export interface ScanState<Value> {
  /** What was asked last. */
  question: string;
  /** In part while `done` is below 1. */
  value: Value | null;
  done: number;
  isStopped: boolean;
  error: ErrorData | null;
  /** The log's size when it was asked. */
  bytes: number;
}

/** One long question to the engine. Its answer outlives the pane, so coming back to that costs no second scan. */
export class PatternScan<M extends Asking> extends Store<ScanState<Result<M>>> {
  readonly #method: M;
  readonly #task = new CancellableTask();

  constructor(method: M) {
    super({ question: '', value: null, done: 0, isStopped: false, error: null, bytes: 0 });
    this.#method = method;
  }

  async ask(question: string, params: Params<M>, bytes: number): Promise<void> {
    const signal = this.#task.start();
    // Bringing a whole answer up to date keeps it on show, rather than counting up from nothing.
    const kept = question === this.state.question && this.state.done === 1 ? this.state.value : null;
    this.set({ question, value: kept, done: 0, isStopped: false, error: null, bytes });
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
