import type { CommandOutline, Candidates, OptionOutline, Outline } from './outline.ts';

const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

function action(value: Candidates): string {
  if (value === 'paths') return '_files';
  return value.length > 0 ? `(${value.join(' ')})` : ' ';
}

function optionSpecs({ names, description, value }: OptionOutline): string[] {
  const help = `[${description.replace(/[\\[\]:]/g, '\\$&')}]`;
  if (value === null) return names.map((name) => `${name}${help}`);
  return names.map((name) => `*${name}${name.startsWith('--') ? '=' : '+'}${help}:value:${action(value)}`);
}

function callArguments({ options, operands }: CommandOutline, ...first: string[]): string {
  const specs = [...options.flatMap(optionSpecs), ...first, `*:argument:${action(operands)}`];
  return ['_arguments -S', ...specs.map(quote)].join(' \\\n        ');
}

const branch = (command: CommandOutline): string =>
  `    ${command.name})\n      shift words; ((CURRENT--))\n      ${callArguments(command)} ;;`;

/** Works both as a file in `fpath` and when it is sourced. */
export function zshScript({ root, commands }: Outline): string {
  return `#compdef kerf

_kerf_first() {
  local -a names=(
${commands.map(({ name, description }) => `    ${quote(`${name}:${description}`)}`).join('\n')}
  )
  ((CURRENT == 2)) && _describe command names
  _files
}

_kerf() {
  local command=
  ((CURRENT > 2)) && command=$words[2]
  case $command in
${commands.map(branch).join('\n')}
    *)
      ${callArguments(root, '1:command or source:_kerf_first')} ;;
  esac
}

if [[ $funcstack[1] == _kerf ]]; then _kerf "$@"; else compdef _kerf kerf; fi
`;
}
