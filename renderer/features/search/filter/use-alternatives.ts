import { useEffect, useState } from 'react';
import type { ViewSpec } from '../../../../shared/api/model.ts';
import { isCancelled } from '../../../../shared/errors.ts';
import { likelyQueries } from '../../../../shared/query/likely-queries.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { reportError } from '../../../platform/stores/notices.ts';
import { useStore } from '../../../ui/state/store.ts';
import { useDebounced } from '../../../ui/state/use-debounced.ts';

interface Candidate {
  change: Partial<ViewSpec>;
  reason: string;
  isLooser?: boolean;
}

export type Alternative = Candidate & { count: number };

const MAX_SHOWN = 4;

/** The ways in which the view, apart from its query, may hide matches. */
function widenings({ range, hidden = [], bookmarked }: ViewSpec): Candidate[] {
  const each: Candidate[] = [
    ...(range ? [{ change: { range: null }, reason: 'Outside the range' }] : []),
    ...(hidden.length > 0 ? [{ change: { hidden: [] }, reason: 'In the sources that are switched off' }] : []),
    ...(bookmarked ? [{ change: { bookmarked: false }, reason: 'Outside the bookmarks' }] : []),
  ];
  const all = { change: Object.assign({}, ...each.map(({ change }) => change)), reason: 'In the whole log' };
  return each.length > 1 ? [...each, { ...all, isLooser: true }] : each;
}

function candidatesFor(spec: ViewSpec, fields: string[]): Candidate[] {
  const queries = likelyQueries(spec.query, fields).map(({ query, ...rest }) => ({ ...rest, change: { query } }));
  const [close, looser] = [queries.filter((each) => !each.isLooser), queries.filter((each) => each.isLooser)];
  const wider = widenings(spec);
  const widest = wider.at(-1);
  const both = close.flatMap(({ change, reason }) =>
    widest
      ? [
          {
            change: { ...change, ...widest.change },
            reason: `${reason}; ${widest.reason.toLowerCase()}`,
            isLooser: true,
          },
        ]
      : [],
  );
  return [...close, ...wider, ...both, ...looser];
}

/** Counts one candidate at a time, since each may read the whole log, and yields those that match something. */
async function* findAlternatives(tab: Tab, signal: AbortSignal): AsyncGenerator<Alternative> {
  const { query, range, hidden, grouping, bookmarked } = tab.view.state;
  const spec = { query, range, hidden, grouping, bookmarked };
  const fields = tab.log.state.fields.map(({ name }) => name);
  let found = 0;
  let hasClose = false;
  for (const candidate of candidatesFor(spec, fields)) {
    if (found === MAX_SHOWN || (hasClose && candidate.isLooser)) return;
    const request = { log: tab.id, ...spec, ...candidate.change };
    // A guess that fails, as a slow regular expression may, is simply not offered.
    const count = await engine.call('countMatches', request, { signal }).catch((error: unknown) => {
      if (isCancelled(error)) throw error;
      return 0;
    });
    if (count === 0) continue;
    found++;
    hasClose ||= !candidate.isLooser;
    yield { ...candidate, count };
  }
}

/** For a view that matches nothing. The search begins once typing has paused, and again when the log has doubled. */
export function useAlternatives(tab: Tab): { alternatives: Alternative[]; isSearching: boolean } {
  const view = useStore(tab.view, ({ scan }) => scan?.id);
  const logVersion = useStore(tab.log, ({ entries, indexed }) => (indexed < 1 ? null : Math.floor(Math.log2(entries))));
  const [size, setSize] = useState(logVersion);
  if (logVersion !== null && logVersion !== size) setSize(logVersion);
  const current = `${view} ${size}`;
  const [debounced] = useDebounced(current);
  const [result, setResult] = useState({ key: '', alternatives: [] as Alternative[], isSearching: true });

  useEffect(() => {
    if (debounced !== current) return;
    const controller = new AbortController();
    async function search(): Promise<void> {
      const alternatives: Alternative[] = [];
      const show = (isSearching: boolean): void => {
        if (!controller.signal.aborted) setResult({ key: current, alternatives: [...alternatives], isSearching });
      };
      for await (const alternative of findAlternatives(tab, controller.signal)) {
        alternatives.push(alternative);
        show(true);
      }
      show(false);
    }
    search().catch(reportError);
    return () => controller.abort();
  }, [tab, current, debounced]);

  return result.key === current ? result : { alternatives: [], isSearching: true };
}
