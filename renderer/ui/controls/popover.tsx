import {
  FloatingFocusManager,
  useClick,
  useDismiss,
  useInteractions,
  useMergeRefs,
  useRole,
  type Placement,
} from '@floating-ui/react';
import type { ComponentProps, ReactNode } from 'react';
import { focusAfterClosing, useIsOpen, type Overlay } from './overlay.ts';
import { useAnchored } from './use-anchored.ts';

interface Props {
  overlay: Overlay;
  label: string;
  placement?: Placement;
  trigger(props: ComponentProps<'button'>): ReactNode;
  children: ReactNode;
}

/** Floating UI's `initialFocus` waits a frame, during which typed keys would run as the table's shortcuts. */
function focusAtOnce(popover: HTMLElement | null): void {
  (popover?.querySelector('input') ?? popover)?.focus();
}

/** Takes the focus on opening, and closes on Escape or when a click or the focus goes elsewhere. */
export function Popover({ overlay, label, placement = 'bottom-end', trigger, children }: Props) {
  const open = useIsOpen(overlay);
  const { refs, floatingStyles, context } = useAnchored({
    open,
    placement,
    onOpenChange: (opens) => (opens ? overlay.show() : overlay.hide()),
  });
  const { setReference, setFloating } = refs;
  const { getReferenceProps, getFloatingProps } = useInteractions([
    useClick(context),
    useDismiss(context),
    useRole(context),
  ]);
  const attach = useMergeRefs([setFloating, focusAtOnce]);
  return (
    <div ref={setReference} className="popover-anchor">
      {trigger(getReferenceProps())}
      {open && (
        <FloatingFocusManager context={context} modal={false} initialFocus={-1} returnFocus={focusAfterClosing}>
          <div
            ref={attach}
            className="dropdown popover"
            style={floatingStyles}
            aria-label={label}
            {...getFloatingProps()}
          >
            {children}
          </div>
        </FloatingFocusManager>
      )}
    </div>
  );
}
