import { useEffect, useState } from 'react';

/** Long enough that a word typed at speed causes one call to the engine. */
export const DEBOUNCE_MILLISECONDS = 160;

/** The text as it was at the last pause in typing, and a function that skips the wait. */
export function useDebounced<Text extends string | null>(text: Text): [debounced: Text, flush: () => void] {
  const [debounced, setDebounced] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setDebounced(text), DEBOUNCE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [text]);
  return [debounced ?? text, () => setDebounced(text)];
}
