import type { LogId, ViewId, ViewSpec } from '../../../shared/api/model.ts';
import { engine } from '../../platform/engine/connection.ts';

/** Opens a view that no table shows, for as long as some work on it takes. */
export async function withView<Result>(
  log: LogId,
  spec: ViewSpec,
  work: (view: ViewId) => Promise<Result>,
): Promise<Result> {
  const { id: view } = await engine.call('openView', { log, ...spec });
  try {
    return await work(view);
  } finally {
    // This fails only if the log or the engine is gone, and the view with it.
    engine.call('closeView', { view }).catch(() => {});
  }
}
