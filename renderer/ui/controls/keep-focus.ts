import type { SyntheticEvent } from 'react';

/** Moves the focus to a neighbouring item before a button removes its own list item, which would lose the focus. */
export function keepFocusInDialog({ currentTarget }: SyntheticEvent): void {
  const item = currentTarget.closest('li');
  const neighbour = item?.nextElementSibling ?? item?.previousElementSibling ?? currentTarget.closest('dialog');
  neighbour?.querySelector<HTMLElement>('button, input:checked')?.focus();
}
