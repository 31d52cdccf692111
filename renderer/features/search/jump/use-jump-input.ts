import { useState, type KeyboardEvent } from 'react';
import { toErrorData, type ErrorData } from '../../../../shared/errors.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { focusOn } from '../../../platform/focus.ts';
import { useTypedTime } from './time-preview.tsx';

export function useJumpInput(tab: Tab) {
  const [text, setText] = useState('');
  const [focused, setFocused] = useState(false);
  const [submitError, setSubmitError] = useState<ErrorData | null>(null);
  // Parsed again on each focus, as `+5m` depends on the current entry.
  const typedTime = useTypedTime(tab, focused ? text : '');

  async function jump(): Promise<void> {
    try {
      const time = await tab.navigation.readTime(text);
      focusOn('table');
      await tab.navigation.jumpToTime(time);
    } catch (error) {
      setSubmitError(toErrorData(error));
    }
  }

  return {
    text,
    focused,
    onFocus: () => setFocused(true),
    // The error is shown only while the input has focus.
    onBlur(): void {
      setFocused(false);
      setSubmitError(null);
    },
    submitError,
    typedTime,
    type(next: string): void {
      setText(next);
      setSubmitError(null);
    },
    onKeyDown({ key }: KeyboardEvent): void {
      if (key === 'Enter' && text.trim() !== '') void jump();
      if (key === 'Escape') focusOn('table');
    },
  };
}
