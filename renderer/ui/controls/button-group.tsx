import { Composite } from '@floating-ui/react';
import type { ComponentProps } from 'react';

/** A row of `CompositeItem`s that is one stop for Tab. The arrow keys move within it; with Alt they stay shortcuts. */
export function ButtonGroup(props: ComponentProps<typeof Composite>) {
  return (
    <Composite
      orientation="horizontal"
      render={({ onKeyDown, ...group }) => <div {...group} onKeyDown={(event) => event.altKey || onKeyDown?.(event)} />}
      {...props}
    />
  );
}
