import type { LucideIcon } from 'lucide-react';
import type { ComponentProps } from 'react';

export type IconButtonProps = ComponentProps<'button'> & { icon: LucideIcon };

export function IconButton({ icon: Icon, label, ...rest }: IconButtonProps & { label: string }) {
  return (
    <button type="button" className="icon-button" aria-label={label} title={label} {...rest}>
      <Icon size={15} strokeWidth={1.75} />
    </button>
  );
}
