import { directionOf, dragHandlers } from './drag-handlers.ts';

const KEY_STEP = 24;

interface Props {
  label: string;
  side?: 'left' | 'right' | 'top';
  /** For the top edge, the panel's height. */
  width: number;
  onResize(width: number): void;
}

/** An edge of a panel, moved by dragging or with the arrow keys. */
export function PanelEdge({ label, side = 'left', width, onResize }: Props) {
  const growth = side === 'right' ? 1 : -1;
  const isTop = side === 'top';
  const axis = isTop ? 'clientY' : 'clientX';
  return (
    <div
      className="panel-edge"
      role="separator"
      aria-label={label}
      aria-orientation={isTop ? 'horizontal' : 'vertical'}
      aria-valuenow={Math.round((100 * width) / (isTop ? window.innerHeight : window.innerWidth))}
      tabIndex={0}
      onKeyDown={({ key }) => onResize(width + growth * directionOf(key, axis) * KEY_STEP)}
      {...dragHandlers(width, growth, onResize, axis)}
    />
  );
}
