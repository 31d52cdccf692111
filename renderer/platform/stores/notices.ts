import type { CallOptions } from '../../../shared/api/client.ts';
import { isCancelled, toErrorData } from '../../../shared/errors.ts';
import { Store } from '../../ui/state/store.ts';

export type Notice = { id: number; text: string } & (
  { kind: 'note' | 'error' } | { kind: 'task'; done: number; cancel(): void }
);

const NOTE_MILLISECONDS = 6000;
const MAX_ERRORS = 4;

class Notices extends Store<{ list: Notice[] }> {
  put(notice: Notice): void {
    const { list } = this.state;
    const known = list.some(({ id }) => id === notice.id);
    this.set({ list: known ? list.map((old) => (old.id === notice.id ? notice : old)) : [...list, notice] });
  }

  remove(isDone: (notice: Notice) => boolean): void {
    if (this.state.list.some(isDone)) this.set({ list: this.state.list.filter((notice) => !isDone(notice)) });
  }

  dismiss(id: number): void {
    this.remove((notice) => notice.id === id);
  }
}

export const notices = new Notices({ list: [] });
let lastId = 0;

/** Shows a temporary notice, replacing the previous one. */
export function notify(text: string): void {
  const id = ++lastId;
  notices.remove(({ kind }) => kind === 'note');
  notices.put({ id, kind: 'note', text });
  setTimeout(() => notices.dismiss(id), NOTE_MILLISECONDS);
}

/** Shows an error until it is dismissed. Cancellations are ignored. */
export function reportError(error: unknown): void {
  if (isCancelled(error)) return;
  const text = toErrorData(error).message;
  const others = notices.state.list.filter((notice) => notice.kind === 'error' && notice.text !== text);
  const kept = others.slice(1 - MAX_ERRORS);
  notices.remove((notice) => notice.kind === 'error' && !kept.includes(notice));
  notices.put({ id: ++lastId, kind: 'error', text });
}

/**
 * Runs `work` with a progress bar and a Cancel button. Returns null if it was cancelled, or after reporting its
 * failure.
 */
export async function runTask<Value>(
  text: string,
  work: (options: CallOptions) => Promise<Value>,
  outer?: AbortSignal,
): Promise<Value | null> {
  const id = ++lastId;
  const controller = new AbortController();
  const signal = outer ? AbortSignal.any([outer, controller.signal]) : controller.signal;
  let running = true;
  const onProgress = ({ done }: { done: number }): void => {
    if (running) notices.put({ id, kind: 'task', text, done, cancel: () => controller.abort() });
  };
  onProgress({ done: 0 });
  try {
    return await work({ signal, onProgress });
  } catch (error) {
    reportError(error);
    return null;
  } finally {
    running = false;
    notices.dismiss(id);
  }
}
