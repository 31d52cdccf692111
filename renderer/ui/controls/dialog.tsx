import { X } from 'lucide-react';
import { useLayoutEffect, useRef, type MouseEvent, type ReactNode } from 'react';
import { IconButton } from './icon-button.tsx';
import type { Overlay } from './overlay.ts';

/** The native modal dialog already traps the focus, makes the page inert and closes on Escape, so no library is used. */
function useModal() {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const element = dialog.current!;
    element.showModal();
    element.querySelector<HTMLElement>('[data-autofocus]')?.focus();
    // Closing it, rather than only removing it, restores the focus.
    return () => element.close();
  }, []);
  return dialog;
}

/** The target alone does not tell: a click on the dialog's scrollbar or border has the same target as the backdrop. */
function isOnBackdrop({ target, currentTarget, clientX, clientY }: MouseEvent): boolean {
  const { left, right, top, bottom } = currentTarget.getBoundingClientRect();
  return target === currentTarget && (clientX < left || clientX > right || clientY < top || clientY > bottom);
}

export function Dialog(props: { overlay: Pick<Overlay, 'hide'>; title: string; width: number; children: ReactNode }) {
  const dialog = useModal();
  const hide = (): void => props.overlay.hide();
  return (
    <dialog
      ref={dialog}
      aria-label={props.title}
      style={{ width: props.width }}
      onCancel={(event) => event.target === event.currentTarget && hide()}
      onMouseDown={(event) => isOnBackdrop(event) && hide()}
    >
      <div className="dialog-body">
        <div className="dialog-title">
          <h2>{props.title}</h2>
          <IconButton icon={X} label="Close" onClick={hide} />
        </div>
        {props.children}
      </div>
    </dialog>
  );
}
