// The completion scripts, in the real shells.
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { buildProgram } from '../../electron/cli/program.ts';
import { commandLine } from '../support/command.js';

/** Each prints what its shell offers for the line in $LINE, one a line, with the script in ./_kerf. */
const DRIVERS = {
  bash: `
    source ./_kerf
    paths_on=1; compopt() { [[ $1 == +o ]] && paths_on=; }
    read -ra COMP_WORDS <<< "\${LINE//=/ = }"; [[ $LINE == *' ' ]] && COMP_WORDS+=('')
    COMP_CWORD=$((\${#COMP_WORDS[@]} - 1))
    _kerf
    if ((\${#COMPREPLY[@]})); then printf '%s\\n' "\${COMPREPLY[@]}"
    elif [[ $paths_on ]]; then compgen -f -- "\${COMP_WORDS[COMP_CWORD]}"; fi`,
  fish: 'source ./_kerf; complete -C "$LINE" | string replace -r "\\t.*" "" | string replace -r "^--.*=" ""',
  // Zsh completes only at a terminal. There, what is added as a match is also written to a file.
  zsh: `
    cat > setup <<'END'
fpath=($PWD $fpath); autoload compinit; compinit -u -D
compadd() {
  local -a found
  [[ \${@[1,(i)(-|--)]} == *-[OAD]\\ * ]] || builtin compadd -O found "$@"
  print -rl -- $found >> offered
  builtin compadd "$@"
}
finish() { zle complete-word; exit }
unsetopt autolist; zle -N finish; bindkey '^I' finish; print RE''ADY
END
    zmodload zsh/zpty; zpty shell zsh -f -i
    zpty -w shell 'source ./setup'; zpty -r shell seen '*READY*'
    zpty -w -n shell "$LINE"$'\\t'
    while zpty -r shell seen; do :; done
    cat offered`,
};

const isInstalled = (shell) => spawnSync(shell, ['-c', 'true']).status === 0;

for (const [shell, driver] of Object.entries(DRIVERS)) {
  describe.runIf(isInstalled(shell))(shell, () => {
    function offered(line) {
      const { file, folder, out } = commandLine();
      file('_kerf', out('completions', shell));
      file('stack.log', '');
      file('kerf', '');
      const env = { PATH: process.env.PATH, HOME: folder, TERM: 'xterm', LINE: line };
      const { stdout, stderr } = spawnSync(shell, ['-c', driver], {
        cwd: folder,
        env,
        encoding: 'utf8',
        timeout: 50_000,
      });
      expect(stderr).toBe('');
      return [...new Set(stdout.split('\n').filter(Boolean))].sort();
    }

    test.each([
      ['kerf sta', ['stack.log', 'stats']],
      ['kerf --inc', ['--include']],
      ['kerf slice sta', ['stack.log']],
      ['kerf slice a.log -o js', ['jsonl']],
      ['kerf info --day-order=m', ['month-first']],
      ['kerf slice --out sta', ['stack.log']],
      ['kerf slice --since sta', []],
      ['kerf completions ', ['bash', 'fish', 'zsh']],
      ['kerf help sl', ['slice']],
    ])('%s', (line, expected) => {
      expect(offered(line)).toEqual(expected);
    });

    test('every option of a command is offered, and no other', () => {
      const { options } = buildProgram().commands.find((command) => command.name() === 'slice');
      const names = options.filter(({ hidden }) => !hidden).map(({ long }) => long);
      expect(offered('kerf slice --')).toEqual([...names, '--help'].sort());
    });
  });
}

test('another shell is refused, with those that are known', () => {
  expect(commandLine().run(['completions', 'csh'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('bash, zsh, fish'),
  });
});
