import { useEffect } from 'react';

/** Scrolls a list's highlighted option into sight. The browser does not, as the focus stays in the list's input. */
export function useOptionInSight(id: string): void {
  useEffect(() => void document.getElementById(id)?.scrollIntoView({ block: 'nearest' }), [id]);
}
