import { useEffect, useRef, type ComponentProps, type KeyboardEvent, type ReactNode } from 'react';
import { useIsOpen, type Overlay } from './overlay.ts';

interface Props {
  overlay: Overlay;
  label: string;
  trigger(props: ComponentProps<'button'>): ReactNode;
  children: ReactNode;
}

/** Takes the focus on opening, and closes on Escape or when the pointer or the focus goes elsewhere. */
function usePopover(overlay: Overlay) {
  const open = useIsOpen(overlay);
  const anchor = useRef<HTMLDivElement>(null);
  const opener = useRef<Element | null>(null);
  useEffect(() => {
    if (!open) return;
    const element = anchor.current!;
    opener.current = document.activeElement;
    (element.querySelector('input') ?? element.querySelector<HTMLElement>('.popover'))?.focus();
    const hideIfOutside = ({ target }: Event): void => {
      if (!element.contains(target as Node)) overlay.hide();
    };
    const listening = new AbortController();
    document.addEventListener('pointerdown', hideIfOutside, { signal: listening.signal });
    document.addEventListener('focusin', hideIfOutside, { signal: listening.signal });
    return () => listening.abort();
  }, [open, overlay]);

  function onKeyDown({ key }: KeyboardEvent): void {
    if (!open || key !== 'Escape') return;
    overlay.hide();
    if (opener.current instanceof HTMLElement) opener.current.focus();
  }
  return { open, anchor, onKeyDown };
}

export function Popover({ overlay, label, trigger, children }: Props) {
  const { open, anchor, onKeyDown } = usePopover(overlay);
  return (
    <div ref={anchor} className="popover-anchor" onKeyDown={onKeyDown}>
      {trigger({ 'aria-haspopup': 'dialog', 'aria-expanded': open, onClick: () => overlay.toggle() })}
      {open && (
        <div className="dropdown popover" role="dialog" aria-label={label} tabIndex={-1}>
          {children}
        </div>
      )}
    </div>
  );
}
