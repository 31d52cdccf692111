import { TOP } from '../../../../shared/api/cursor.ts';
import type { LogId, Page, Row, ViewId, ViewSpec, ViewState } from '../../../../shared/api/model.ts';
import { cancelledError, KerfError } from '../../../../shared/errors.ts';
import { MAX_WATERFALL_ENTRIES } from '../../../../shared/stats/waterfall.ts';
import { withView } from '../../../model/log/with-view.ts';
import { engine } from '../../../platform/engine/connection.ts';

/** The first entries of a view, one more than a waterfall takes. Closing the view stops its scan. */
export function readTrace(log: LogId, spec: ViewSpec, signal: AbortSignal, onDone: (done: number) => void) {
  async function readAll(view: ViewId): Promise<Row[]> {
    let onChange = (_state: ViewState | null): void => {};
    const stopListening = engine.onEvent(({ kind, state }) => kind === 'view' && state.id === view && onChange(state));
    signal.addEventListener('abort', () => onChange(null));
    const rows: Row[] = [];
    try {
      for (let from = TOP; rows.length <= MAX_WATERFALL_ENTRIES;) {
        // Set up before the read, so that a change during it is not missed.
        const changed = new Promise<ViewState | null>((resolve) => (onChange = resolve));
        const count = MAX_WATERFALL_ENTRIES + 1 - rows.length;
        const page: Page = await engine.call('readRows', { view, from, direction: 'forward', count }, { signal });
        rows.push(...page.rows);
        from = page.end;
        if (page.beyond === 'edge') break;
        if (page.beyond === 'more') continue;
        const state = await changed;
        if (!state) throw cancelledError();
        if (state.error) throw new KerfError('failure', state.error.message);
        onDone(state.scanned);
      }
      return rows;
    } finally {
      stopListening();
    }
  }
  return withView(log, spec, readAll);
}
