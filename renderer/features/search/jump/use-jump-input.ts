import { useState, type KeyboardEvent } from 'react';
import { toErrorData, type ErrorData } from '../../../../shared/errors.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { focusOn } from '../../../platform/focus.ts';
import { useTypedTime } from './time-preview.tsx';

export function useJumpInput(tab: Tab) {
  const [text, setText] = useState('');
  const [focused, setFocused] = useState(false);
  const [refusal, setRefusal] = useState<ErrorData | null>(null);
  // Read afresh at each focus, as `+5m` means something else after every move.
  const typedTime = useTypedTime(tab, focused ? text : '');

  async function jump(): Promise<void> {
    try {
      const time = await tab.navigation.readTime(text);
      focusOn('table');
      await tab.navigation.jumpToTime(time);
    } catch (error) {
      setRefusal(toErrorData(error));
    }
  }

  return {
    text,
    focused,
    onFocus: () => setFocused(true),
    // The reason for a refusal shows only under the focus.
    onBlur(): void {
      setFocused(false);
      setRefusal(null);
    },
    refusal,
    typedTime,
    type(next: string): void {
      setText(next);
      setRefusal(null);
    },
    onKeyDown({ key }: KeyboardEvent): void {
      if (key === 'Enter' && text.trim() !== '') void jump();
      if (key === 'Escape') focusOn('table');
    },
  };
}
