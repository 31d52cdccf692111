import { dragHandlers } from './drag-handlers.ts';

const KEY_STEPS: Record<string, number> = { ArrowLeft: -24, ArrowRight: 24 };

interface Props {
  label: string;
  side?: 'left' | 'right';
  width: number;
  onResize(width: number): void;
}

/** An edge of a panel, moved by dragging or with the arrow keys. */
export function PanelEdge({ label, side = 'left', width, onResize }: Props) {
  const growth = side === 'left' ? -1 : 1;
  return (
    <div
      className="panel-edge"
      role="separator"
      aria-label={label}
      aria-orientation="vertical"
      aria-valuenow={Math.round((100 * width) / window.innerWidth)}
      tabIndex={0}
      onKeyDown={({ key }) => onResize(width + growth * (KEY_STEPS[key] ?? 0))}
      {...dragHandlers(width, growth, onResize)}
    />
  );
}
