// What a shell needs to know of the program to complete it.
import type { Command, Option } from 'commander';

/** The completions of a value: paths, or these words, which may be none. */
export type Candidates = 'paths' | readonly string[];

export interface OptionOutline {
  /** With their dashes. */
  names: string[];
  description: string;
  /** Null for an option that takes no value. */
  value: Candidates | null;
}

export interface CommandOutline {
  name: string;
  description: string;
  options: OptionOutline[];
  operands: Candidates;
}

export interface Outline {
  /** `kerf` with no command. */
  root: CommandOutline;
  commands: CommandOutline[];
}

/** `--format` takes a file as well as a name. */
const TAKES_PATH = /<[^>]*(file|folder|path|pem)[^>]*>|^--format /;

function outlineOption({ short, long, flags, description, required, optional, argChoices }: Option): OptionOutline {
  const candidates = argChoices ?? (TAKES_PATH.test(flags) ? 'paths' : []);
  return { names: [short ?? [], long ?? []].flat(), description, value: required || optional ? candidates : null };
}

function outlineCommand(command: Command): CommandOutline {
  const [operand] = command.registeredArguments;
  return {
    name: command.name(),
    description: command.description(),
    options: command.createHelp().visibleOptions(command).map(outlineOption),
    operands: operand ? (operand.argChoices ?? 'paths') : [],
  };
}

export function outlineOf(program: Command): Outline {
  const commands = program.createHelp().visibleCommands(program).map(outlineCommand);
  const names = program.commands.map((command) => command.name());
  return {
    root: outlineCommand(program),
    commands: commands.map((command) => (command.name === 'help' ? { ...command, operands: names } : command)),
  };
}
