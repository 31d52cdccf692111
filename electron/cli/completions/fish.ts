import type { CommandOutline, Candidates, OptionOutline, Outline } from './outline.ts';

const quote = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;

function candidates(value: Candidates): string {
  if (value === 'paths') return '-F';
  return value.length > 0 ? `-f -a ${quote(value.join(' '))}` : '-f';
}

function optionRule({ names, description, value }: OptionOutline): string {
  const switches = names.map((name) => (name.startsWith('--') ? `-l ${name.slice(2)}` : `-s ${name.slice(1)}`));
  return [...switches, ...(value ? ['-r', candidates(value)] : []), '-d', quote(description)].join(' ');
}

const complete = (condition: string, rule: string): string => `complete -c kerf -n ${quote(condition)} ${rule}`;

function rules(condition: string, { options, operands }: CommandOutline): string[] {
  const operandRules = operands === 'paths' ? [] : [candidates(operands)];
  return [...operandRules, ...options.map(optionRule)].map((rule) => complete(condition, rule));
}

export function fishScript({ root, commands }: Outline): string {
  const lines = [
    ...commands.map(({ name, description }) =>
      complete('test (count (commandline -opc)) = 1', `-a ${name} -d ${quote(description)}`),
    ),
    ...rules(`not __kerf_command_is ${commands.map(({ name }) => name).join(' ')}`, root),
    ...commands.flatMap((command) => rules(`__kerf_command_is ${command.name}`, command)),
  ];
  return `function __kerf_command_is
    set -l words (commandline -opc)
    contains -- "$words[2]" $argv
end

${lines.join('\n')}
`;
}
