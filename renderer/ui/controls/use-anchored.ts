import { autoUpdate, flip, offset, shift, size, useFloating, type UseFloatingOptions } from '@floating-ui/react';

const GAP = 6;
const WINDOW_MARGIN = { padding: 8 };

/** Limits the height to the space available, so that longer content scrolls. */
const limitHeight = size({
  ...WINDOW_MARGIN,
  apply({ elements, availableHeight }) {
    elements.floating.style.maxHeight = `${availableHeight}px`;
  },
});

/**
 * Positions an element beside its anchor and inside the window. Floating UI sets styles through the DOM and injects no
 * style sheet, so it works under the page's Content-Security-Policy.
 */
export function useAnchored(options: UseFloatingOptions, gap = GAP) {
  return useFloating({
    strategy: 'fixed',
    transform: false,
    whileElementsMounted: autoUpdate,
    middleware: [offset(gap), flip(WINDOW_MARGIN), shift(WINDOW_MARGIN), limitHeight],
    ...options,
  });
}
