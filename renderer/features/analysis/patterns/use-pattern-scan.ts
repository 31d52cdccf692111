import { useEffect } from 'react';
import type { Params, Result } from '../../../../shared/api/methods.ts';
import { totalBytes } from '../../../model/log/log-state.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { useStore } from '../../../ui/state/store.ts';
import type { Asking, PatternScan, ScanState } from './pattern-scan.ts';

export interface ScanView<Value> extends Pick<ScanState<Value>, 'value' | 'done' | 'isStopped' | 'error'> {
  /** Whether the log has grown since. A list that is being read must not reorder itself, so the user decides. */
  isBehind: boolean;
  stop(): void;
  askAgain(): void;
}

const bytesOf = (tab: Tab): number => totalBytes(tab.log.state.sources);

/** Asks while the component shows, unless the same question has been answered. */
export function usePatternScan<M extends Asking>(
  tab: Tab,
  scan: PatternScan<M>,
  params: Params<M>,
): ScanView<Result<M>> {
  const generation = useStore(tab.log, (log) => log.generation);
  const isUnpacked = useStore(tab.log, (log) => log.unpacked === 1);
  const question = JSON.stringify([params, generation, isUnpacked]);
  const state = useStore(scan);
  const hasGrown = useStore(tab.log, () => bytesOf(tab) > state.bytes);

  useEffect(() => {
    const [asked] = JSON.parse(question) as [Params<M>];
    if (scan.state.question !== question || scan.state.done < 1) void scan.ask(question, asked, bytesOf(tab));
    return () => scan.stop();
  }, [tab, scan, question]);

  const shown = state.question === question ? state : { value: null, done: 0, isStopped: false, error: null };
  return {
    ...shown,
    isBehind: hasGrown && shown.done === 1,
    stop: () => scan.stop(),
    askAgain: () => void scan.ask(question, params, bytesOf(tab)),
  };
}
