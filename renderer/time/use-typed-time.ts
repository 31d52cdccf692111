import { useMemo } from 'react';
import type { TypedTime } from '../../shared/api/model.ts';
import { useAnswer } from '../state/use-answer.ts';
import type { Tab } from '../tabs/tab.ts';

/** Null while the text is no time: half a time is no mistake yet. */
export function useTypedTime(tab: Tab, text: string): TypedTime | null {
  const question = useMemo(
    () => (text.trim() === '' ? null : (signal: AbortSignal) => tab.navigation.readTime(text, signal)),
    [tab, text],
  );
  return useAnswer(question).value;
}
