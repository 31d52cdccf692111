import { useFloatingRootContext, useListNavigation } from '@floating-ui/react';
import { useEffect, useId, useRef, useState, type KeyboardEvent, type MouseEvent } from 'react';

/** The active index while no option is highlighted. */
export const NO_OPTION = -1;

const PAGE_STEPS: Record<string, number> = { PageDown: 10, PageUp: -10 };

export type Listbox = ReturnType<typeof useListbox>;

/**
 * A list of `count` options that is driven from a text input, which keeps the focus. `defaultIndex` is active until the
 * user moves, and again after `reset`. If it is `NO_OPTION`, moving past either end returns to the text as typed.
 */
export function useListbox(count: number, defaultIndex: number) {
  const id = useId();
  const [list, setList] = useState<HTMLElement | null>(null);
  const options = useRef<(HTMLElement | null)[]>([]);
  const [moved, setMoved] = useState<number | null>(null);
  const active = moved !== null && moved < count ? moved : defaultIndex;
  const activeId = active !== NO_OPTION && active < count ? `${id}-${active}` : undefined;

  const context = useFloatingRootContext({ open: count > 0, elements: { reference: null, floating: list } });
  const navigation = useListNavigation(context, {
    listRef: options,
    activeIndex: activeId ? active : null,
    onNavigate: setMoved,
    virtual: true,
    loop: true,
    allowEscape: defaultIndex === NO_OPTION,
    focusItemOnOpen: false,
    scrollItemIntoView: false,
  });
  // Floating UI scrolls only after a key press, but the default option also changes when options load or text is pasted.
  useEffect(() => {
    if (activeId) options.current[active]?.scrollIntoView({ block: 'nearest' });
  }, [active, activeId]);

  /** Floating UI gets the arrows only: it has no paging, and Home and End must move the input's caret. */
  function onKeyDown(event: KeyboardEvent): void {
    if (count === 0 || event.nativeEvent.isComposing) return;
    if (event.key === 'ArrowDown' || event.key === 'ArrowUp') navigation.reference?.onKeyDown?.(event);
    const step = PAGE_STEPS[event.key];
    if (!step || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    setMoved(Math.max(0, Math.min(active + step, count - 1)));
  }

  return {
    active,
    reset: () => setMoved(null),
    onKeyDown,
    inputProps: {
      'aria-autocomplete': 'list',
      'aria-controls': count > 0 ? id : undefined,
      'aria-activedescendant': activeId,
    } as const,
    listProps: {
      id,
      ref: setList,
      role: 'listbox',
      tabIndex: -1,
      onMouseDown: (event: MouseEvent) => event.preventDefault(),
    },
    optionProps: (index: number) => ({
      id: `${id}-${index}`,
      ref: (option: HTMLElement | null) => void (options.current[index] = option),
      role: 'option',
      'aria-selected': index === active,
    }),
  };
}
