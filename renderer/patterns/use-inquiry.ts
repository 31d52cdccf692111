import { useEffect } from 'react';
import type { Params, Result } from '../../shared/api/methods.ts';
import { totalBytes } from '../sources/sources.ts';
import { useStore } from '../state/store.ts';
import type { Tab } from '../tabs/tab.ts';
import type { Asking, Inquiry, InquiryState } from './inquiry.ts';

export interface InquiryView<Value> extends Pick<InquiryState<Value>, 'value' | 'done' | 'isStopped' | 'error'> {
  /** Whether the log has grown since. A list that is being read must not reorder itself, so the user decides. */
  isBehind: boolean;
  stop(): void;
  askAgain(): void;
}

const bytesOf = (tab: Tab): number => totalBytes(tab.log.state.sources);

/** Asks while the component shows, unless the same question has been answered. */
export function useInquiry<M extends Asking>(tab: Tab, inquiry: Inquiry<M>, params: Params<M>): InquiryView<Result<M>> {
  const generation = useStore(tab.log, (log) => log.generation);
  const isUnpacked = useStore(tab.log, (log) => log.unpacked === 1);
  const question = JSON.stringify([params, generation, isUnpacked]);
  const state = useStore(inquiry);
  const hasGrown = useStore(tab.log, () => bytesOf(tab) > state.bytes);

  useEffect(() => {
    const [asked] = JSON.parse(question) as [Params<M>];
    if (inquiry.state.question !== question || inquiry.state.done < 1) void inquiry.ask(question, asked, bytesOf(tab));
    return () => inquiry.stop();
  }, [tab, inquiry, question]);

  const shown = state.question === question ? state : { value: null, done: 0, isStopped: false, error: null };
  return {
    ...shown,
    isBehind: hasGrown && shown.done === 1,
    stop: () => inquiry.stop(),
    askAgain: () => void inquiry.ask(question, params, bytesOf(tab)),
  };
}
