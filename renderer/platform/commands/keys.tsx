import { COMMANDS, type Command } from '../../../shared/api/commands.ts';
import { IS_MAC } from './chord.ts';

const ARROWS = { Left: '←', Right: '→', Up: '↑', Down: '↓' };
const NAMES: Record<string, string> = IS_MAC
  ? { ...ARROWS, Mod: '⌘', Ctrl: '⌃', Alt: '⌥', Shift: '⇧' }
  : { ...ARROWS, Mod: 'Ctrl' };

const writeChord = (chord: string): string =>
  chord
    .split('+')
    .map((key) => NAMES[key] ?? key)
    .join(IS_MAC ? '' : '+');

export function tooltipOf(command: Command, title: string = COMMANDS[command].title): string {
  const keys: readonly string[] = COMMANDS[command].keys;
  return keys.length === 0 ? title : `${title} (${keys.map(writeChord).join(' or ')})`;
}

export const Keys = ({ chord }: { chord: string }) => <kbd>{writeChord(chord)}</kbd>;
