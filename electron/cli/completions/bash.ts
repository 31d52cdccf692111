import type { CommandOutline, Candidates, Outline } from './outline.ts';

const candidates = (value: Candidates): string => (value === 'paths' ? 'paths=1' : `words='${value.join(' ')}'`);

function branch(pattern: string, { options }: CommandOutline, operands: string): string {
  const values = options.flatMap(({ names, value }) =>
    value ? `        ${names.join('|')}) ${candidates(value)} ;;` : [],
  );
  const flags = candidates(options.flatMap(({ names }) => names));
  return [
    `    ${pattern})`,
    '      case $previous in',
    ...values,
    `        *) if [[ $current == -* ]]; then ${flags}; else ${operands}; fi ;;`,
    '      esac ;;',
  ].join('\n');
}

/** Needs no bash-completion package. Paths are left to bash itself, which quotes them correctly. */
export function bashScript({ root, commands }: Outline): string {
  const names = commands.map(({ name }) => name).join(' ');
  return `_kerf() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD-1]} command= words= paths=
  # Bash splits --option=value into three words.
  if [[ $current == = ]]; then current=; elif [[ $previous == = ]]; then previous=\${COMP_WORDS[COMP_CWORD-2]}; fi
  ((COMP_CWORD > 1)) && command=\${COMP_WORDS[1]}
  case $command in
${commands.map((command) => branch(command.name, command, candidates(command.operands))).join('\n')}
${branch('*', root, `paths=1; ((COMP_CWORD == 1)) && words='${names}'`)}
  esac
  COMPREPLY=($(compgen -W "$words" -- "$current"))
  if [[ -z $paths ]]; then
    compopt +o default 2>/dev/null
  elif ((\${#COMPREPLY[@]} > 0)); then
    # Beside a command's name, bash would not complete paths by itself.
    local path
    while IFS= read -r path; do COMPREPLY+=("$path"); done < <(compgen -f -- "$current")
    compopt -o filenames 2>/dev/null
  fi
  return 0
}
complete -o default -F _kerf kerf
`;
}
