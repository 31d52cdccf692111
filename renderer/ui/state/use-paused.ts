import { useEffect, useState } from 'react';

/** Long enough that a word typed at speed asks the engine once. */
export const TYPING_PAUSE_MILLISECONDS = 160;

/** The text as it was at the last pause in typing, and a function that catches up with it at once. */
export function usePaused<Text extends string | null>(text: Text): [paused: Text, catchUp: () => void] {
  const [paused, setPaused] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setPaused(text), TYPING_PAUSE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [text]);
  return [paused ?? text, () => setPaused(text)];
}
