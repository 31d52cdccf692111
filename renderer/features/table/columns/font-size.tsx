import { AArrowDown, AArrowUp } from 'lucide-react';
import { MAX_FONT_SIZE, MIN_FONT_SIZE } from '../../../../shared/api/font-size.ts';
import { CommandButton } from '../../../platform/commands/command-button.tsx';
import { settings } from '../../../platform/stores/settings.ts';
import { useStore } from '../../../ui/state/store.ts';

export const boundedFontSize = (size: number): number =>
  Math.max(MIN_FONT_SIZE, Math.min(Math.round(size), MAX_FONT_SIZE));

export function stepFontSize(step: 1 | -1): void {
  settings.change({ fontSize: boundedFontSize(settings.state.fontSize + step) });
}

export function FontSizeControl() {
  const size = useStore(settings, ({ fontSize }) => boundedFontSize(fontSize));
  return (
    <div className="font-size set-apart" role="group" aria-label="Font size">
      <span className="muted">Font size</span>
      <CommandButton icon={AArrowDown} command="smallerFont" />
      <span aria-live="polite">{size}</span>
      <CommandButton icon={AArrowUp} command="largerFont" />
    </div>
  );
}
