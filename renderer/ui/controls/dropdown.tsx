import { useCallback, type ComponentProps } from 'react';
import { useAnchored } from './use-anchored.ts';

/** Suggestions or hints under the text box that is its parent. A click on them leaves the focus in the input. */
export function Dropdown({ className, ...rest }: ComponentProps<'div'> & { className: string }) {
  const { refs, floatingStyles } = useAnchored({ placement: 'bottom-start' });
  const attach = useCallback(
    (element: HTMLElement | null) => {
      refs.setFloating(element);
      refs.setReference(element?.parentElement ?? null);
    },
    [refs],
  );
  return (
    <div
      ref={attach}
      className={`dropdown ${className}`}
      style={floatingStyles}
      onMouseDown={(event) => event.preventDefault()}
      {...rest}
    />
  );
}
