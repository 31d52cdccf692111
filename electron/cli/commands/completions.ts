import type { Command } from 'commander';
import { bashScript } from '../completions/bash.ts';
import { fishScript } from '../completions/fish.ts';
import { outlineOf } from '../completions/outline.ts';
import { zshScript } from '../completions/zsh.ts';
import { writeOut } from '../terminal/terminal.ts';

const SCRIPTS = { bash: bashScript, zsh: zshScript, fish: fishScript };

/** `kerf completions SHELL`: the script is made from the program's own options, so it knows every one. */
export const completions = (program: Command, shell: keyof typeof SCRIPTS): Promise<void> =>
  writeOut(SCRIPTS[shell](outlineOf(program)));
