import type { ReactNode } from 'react';

/** Says what went wrong, also to a screen reader. Draws nothing without a text. */
export function ErrorMessage({ id, children }: { id?: string; children: ReactNode }) {
  if (!children) return null;
  return (
    <p id={id} className="error-text" role="alert">
      {children}
    </p>
  );
}
