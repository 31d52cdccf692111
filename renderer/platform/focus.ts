type FocusTarget = 'table' | 'filter' | 'find' | 'jump' | 'timeline' | 'terms' | 'entry' | 'chart';

/**
 * Focuses the element marked `data-focus`, passing over panes marked `data-inactive`. An input's text is selected, ready
 * to be typed over.
 */
export function focusOn(target: FocusTarget): void {
  const marked = document.querySelectorAll<HTMLElement>(`[data-focus="${target}"]:not([data-inactive] *)`);
  // A sorted table comes after the one that it covers.
  const element = [...marked].at(-1);
  element?.focus({ preventScroll: true });
  if (element instanceof HTMLInputElement) element.select();
}
