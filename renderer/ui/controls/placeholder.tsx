import type { ReactNode } from 'react';

/** An empty state: shown instead of content, and says why there is none. */
export function Placeholder({ title, alert, children }: { title: string; alert?: boolean; children?: ReactNode }) {
  return (
    <div className="placeholder" role={alert ? 'alert' : undefined}>
      <h2>{title}</h2>
      {children}
    </div>
  );
}
