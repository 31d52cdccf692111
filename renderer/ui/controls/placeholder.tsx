import type { ReactNode } from 'react';

/** Stands where content would be, and says why there is none. */
export function Placeholder({ title, alert, children }: { title: string; alert?: boolean; children?: ReactNode }) {
  return (
    <div className="placeholder" role={alert ? 'alert' : undefined}>
      <h2>{title}</h2>
      {children}
    </div>
  );
}
