import { COMMANDS, type Command } from '../../../shared/api/commands.ts';
import { chordOf, IS_MAC } from './chord.ts';
import { runCommand } from './commands.ts';

const COMMAND_OF_CHORD = new Map(
  Object.entries(COMMANDS).flatMap(([command, { keys }]) =>
    keys.map((chord) => [IS_MAC ? chord : chord.replace('Ctrl', 'Mod'), command as Command]),
  ),
);

/** The shortcuts that work in a text input. Plain keys type there, and on macOS so does Option. */
const WORKS_WHILE_TYPING = IS_MAC ? /Mod|Ctrl|F\d/ : /Mod|Alt|F\d/;

/** An input's own Undo and Redo. */
const EDITS_TEXT = /^Mod\+(?:Shift\+)?Z$/;

export function bindKeys(): void {
  window.addEventListener('keydown', (event) => {
    if (event.defaultPrevented || event.isComposing) return;
    const chord = chordOf(event);
    const command = COMMAND_OF_CHORD.get(chord);
    const { target } = event;
    const typing =
      target instanceof HTMLInputElement
        ? target.type === 'text'
        : target instanceof HTMLTextAreaElement || target instanceof HTMLSelectElement;
    if (!command || (typing && (!WORKS_WHILE_TYPING.test(chord) || EDITS_TEXT.test(chord)))) return;
    event.preventDefault();
    runCommand(command);
  });
}
