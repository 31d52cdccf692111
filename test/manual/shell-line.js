// Reads an example's command line without giving it to a shell.
import { buildProgram } from '../../electron/cli/program.ts';

/** Double quotes protect all but expansions and escapes. */
const QUOTED_TEXT = /'[^']*'|"[^"$`\\!]*"/g;

/** The arguments of `kerf` in a line, or null if it has none. `isAlone` is false behind a pipe or another program. */
export function kerfIn(line) {
  const words = line.replace(/\s+# .*/, '').match(/(?:'[^']*'|"[^"]*"|[^\s'"])+/g) ?? [];
  const at = words.indexOf('kerf');
  if (at < 0) return null;
  const own = words.slice(at + 1);
  const special = own.find((word) => /[|&;<>()$`*?\\]/.test(word.replace(QUOTED_TEXT, '')));
  if (special) throw new Error(`A shell would not pass on ${special} as it stands, in: ${line}`);
  return { args: own.map((word) => word.replace(/'([^']*)'|"([^"]*)"/g, '$1$2')), isAlone: at === 0 };
}

/** What the real program makes of the arguments, with every action taken out. It throws on wrong usage. */
export async function parseOnly(args) {
  const program = buildProgram();
  let parsed;
  for (const command of [program, ...program.commands]) {
    command.configureOutput({ writeErr: () => {} });
    command.action(() => void (parsed = { name: command.name(), operands: command.args, flags: command.opts() }));
  }
  await program.parseAsync(args, { from: 'user' });
  return parsed;
}
