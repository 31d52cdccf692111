import type { SyntheticEvent } from 'react';

/** For a button that removes its own list item, which would otherwise leave the keyboard nowhere. */
export function keepFocusInDialog({ currentTarget }: SyntheticEvent): void {
  const item = currentTarget.closest('li');
  const neighbour = item?.nextElementSibling ?? item?.previousElementSibling ?? currentTarget.closest('dialog');
  neighbour?.querySelector<HTMLElement>('button, input:checked')?.focus();
}
