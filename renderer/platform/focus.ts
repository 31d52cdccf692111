type FocusTarget = 'table' | 'filter' | 'find' | 'jump' | 'timeline' | 'entry';

/**
 * Focuses the element marked `data-focus`, passing over panes marked `data-inactive`. An input's text is selected, ready
 * to be typed over.
 */
export function focusOn(target: FocusTarget): void {
  const element = document.querySelector<HTMLElement>(`[data-focus="${target}"]:not([data-inactive] *)`);
  element?.focus({ preventScroll: true });
  if (element instanceof HTMLInputElement) element.select();
}
