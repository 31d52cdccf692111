import { useEffect } from 'react';
import type { Params, Result } from '../../../../shared/api/methods.ts';
import { totalBytes } from '../../../model/log/log-state.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { useStore } from '../../../ui/state/store.ts';
import type { ScanMethod, PatternScan, ScanState } from './pattern-scan.ts';

export interface ScanView<Value> extends Pick<ScanState<Value>, 'value' | 'done' | 'isStopped' | 'error'> {
  /**
   * Whether the log has grown since the scan. Refreshing is left to the user, so that the list does not reorder while
   * being read.
   */
  isOutdated: boolean;
  stop(): void;
  refresh(): void;
}

const bytesOf = (tab: Tab): number => totalBytes(tab.log.state.sources);

/** Runs the scan while the component is mounted, unless it already has a result for the same parameters. */
export function usePatternScan<M extends ScanMethod>(
  tab: Tab,
  scan: PatternScan<M>,
  params: Params<M>,
): ScanView<Result<M>> {
  const generation = useStore(tab.log, (log) => log.generation);
  const isDecompressed = useStore(tab.log, (log) => log.unpacked === 1);
  const requestKey = JSON.stringify([params, generation, isDecompressed]);
  const state = useStore(scan);
  const hasGrown = useStore(tab.log, () => bytesOf(tab) > state.bytes);

  useEffect(() => {
    const [parsedParams] = JSON.parse(requestKey) as [Params<M>];
    if (scan.state.requestKey !== requestKey || scan.state.done < 1)
      void scan.run(requestKey, parsedParams, bytesOf(tab));
    return () => scan.stop();
  }, [tab, scan, requestKey]);

  const shown = state.requestKey === requestKey ? state : { value: null, done: 0, isStopped: false, error: null };
  return {
    ...shown,
    isOutdated: hasGrown && shown.done === 1,
    stop: () => scan.stop(),
    refresh: () => void scan.run(requestKey, params, bytesOf(tab)),
  };
}
