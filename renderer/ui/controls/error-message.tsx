import type { ReactNode } from 'react';

/** An error that screen readers announce. Renders nothing if it is empty. */
export function ErrorMessage({ id, children }: { id?: string; children: ReactNode }) {
  if (!children) return null;
  return (
    <p id={id} className="error-text" role="alert">
      {children}
    </p>
  );
}
