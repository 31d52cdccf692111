// Passwords among a program's arguments. A short option means nothing by itself, so the program has to be known.
import { matchAt } from '../text/match-at.ts';
import type { Detector } from './detector.ts';
import { looksGenerated } from './ordinary-words.ts';
import { combinations } from './prefilter.ts';
import { spanAt, type Span } from './span.ts';

/** An argument without its quotes, and where it begins in the text. */
export interface Argument {
  start: number;
  value: string;
}

interface Program {
  name: string;
  /** Its options whose value is a secret, attached or as the next argument. */
  secret?: string[];
  /** Those that take only an attached value, and prompt without one. */
  attached?: string[];
  /** Those whose value is `user:password` or `user%password`. */
  login?: string[];
  /** Those whose value is a user. */
  user?: string[];
}

const PROGRAMS: Program[] = [
  { name: 'mysql[a-z_]{0,12}|mariadb(?:-[a-z]{1,12})?|mydumper', attached: ['-p'], user: ['-u'] },
  { name: '7za?|rar|unrar', attached: ['-p'] },
  { name: 'curl', login: ['-u', '-U', '--user', '--proxy-user'], secret: ['-b'] },
  { name: 'smbclient|rpcclient|winexe', login: ['-U', '--user'] },
  { name: 'sshpass|useradd|usermod', secret: ['-p'] },
  { name: 'mongo(?:sh|dump|restore|export|import)?|cqlsh|rabbitmqadmin|psexec', secret: ['-p'], user: ['-u'] },
  { name: '(?:docker|podman|buildah|skopeo|registry|az|oc|cf)(?=\\W{1,4}login)', secret: ['-p'], user: ['-u'] },
  { name: '(?:redis|valkey)-cli', secret: ['-a'] },
  { name: 'ldap(?:search|add|modify|delete|passwd|whoami)', secret: ['-w'] },
  { name: 'sqlcmd|osql|bcp|ipmitool', secret: ['-P'], user: ['-U'] },
  { name: 'mosquitto_[ps]ub', secret: ['-P'], user: ['-u'] },
  { name: 'zip|unzip', secret: ['-P'] },
  { name: 'ssh-keygen', secret: ['-N', '-P'] },
  { name: 'snmp(?:bulk)?(?:get|walk|set)', secret: ['-c', '-A', '-X'] },
  { name: 'openssl', secret: ['-k', '-K'] },
];

const NAMES = PROGRAMS.map(({ name }) => `(${name})`).join('|');
const PROGRAM = new RegExp(String.raw`(?<![\w.-])(?:${NAMES})(?:\.exe)?(?=["',\s])`, 'gi');
/** Arguments are separated by spaces, or printed as a list, in YAML or in an audit record. */
const SEPARATOR = /["']?,?(?:[ \t]|\\\r?\n|\r?\n {0,80}- ){0,80}(?:a\d{1,3}=)?/y;
const ARGUMENT = /(-\w|)(["'])([^\n]{0,999}?)\2(?!\w)|(?:[^\s"']|["'](?=\w)){1,999}/y;
const MAX_ARGUMENTS = 60;

const programOf = (match: RegExpExecArray): Program => PROGRAMS[match.slice(1).findIndex(Boolean)]!;

function loginSpans({ start, value }: Argument): Span[] {
  const cut = value.search(/[:%]/);
  if (cut < 0) return [];
  return [spanAt(start, value.slice(0, cut), 'user'), spanAt(start + cut + 1, value.slice(cut + 1), 'secret')];
}

function spansOfOption(program: Program, { start, value }: Argument, next: Argument | undefined): Span[] {
  const [, option = '', quote = '', rest = ''] = /^(--[\w-]+|-\w)(=?["']?)([^]*)$/.exec(value) ?? [];
  const following = next?.value.startsWith('-') ? undefined : next;
  const optionValue = rest ? { start: start + option.length + quote.length, value: rest } : following;
  if (!optionValue) return [];
  // In a group of short options, the last takes the value: `curl -su user:password`.
  const last = /^-[a-zA-Z]{2,5}$/.test(value) ? `-${value.at(-1)}` : '';
  if (following && program.login?.includes(last)) return loginSpans(following);
  if (program.login?.includes(option)) return loginSpans(optionValue);
  if (program.user?.includes(option))
    return [{ ...spanAt(optionValue.start, optionValue.value, 'user'), isGuess: true }];
  const isAttached = program.attached?.includes(option) && (rest !== '' || looksGenerated(optionValue.value));
  // curl's cookies may also come from a file, and openssl has long options with one dash.
  const isOther = (option === '-b' && !optionValue.value.includes('=')) || (/^-k$/i.test(option) && rest !== '');
  return isAttached || (program.secret?.includes(option) && !isOther)
    ? [spanAt(optionValue.start, optionValue.value, 'secret')]
    : [];
}

/** The arguments may begin before the program's name, as after `sudo`, and hold several commands. */
export function argumentSpans(list: readonly Argument[]): Span[] {
  const spans: Span[] = [];
  let program: Program | undefined;
  for (const [index, argument] of list.entries()) {
    if (argument.value.startsWith('-')) {
      if (program) spans.push(...spansOfOption(program, argument, list[index + 1]));
      // Further options are those of the command that sshpass runs.
      if (program?.name.startsWith('sshpass') && argument.value.startsWith('-p')) program = undefined;
    } else if (/^(?:&&|\|\|?|;)$/.test(argument.value)) {
      program = undefined;
    } else if (!list[index - 1]?.value.match(/^-[uUh]$/)) {
      const name = argument.value.slice(-40).replace(/^.*[/\\=]/, '');
      const match = matchAt(PROGRAM, `${name} ${list[index + 1]?.value.slice(0, 5) ?? ''}`, 0);
      if (match?.index === 0) program = programOf(match);
    }
  }
  return spans.filter(({ value }) => value !== '');
}

function readArguments(text: string, from: number): { list: Argument[]; end: number } {
  const list: Argument[] = [];
  let end = from;
  while (list.length < MAX_ARGUMENTS) {
    const match = matchAt(ARGUMENT, text, end);
    if (!match) break;
    const { 0: whole, 1: option, 2: quote, 3: quoted } = match;
    if (quote) list.push(option ? { start: end, value: whole.slice(0, -1) } : { start: end + 1, value: quoted! });
    else list.push({ start: end, value: whole.replace(/[,;\]]$/, '') });
    end += whole.length;
    end += matchAt(SEPARATOR, text, end)![0].length;
  }
  return { list, end };
}

function addCommandLines(text: string, spans: Span[]): void {
  let done = 0;
  for (let match = matchAt(PROGRAM, text, 0); match; match = matchAt(PROGRAM, text, done)) {
    const { list, end } = readArguments(text, match.index);
    spans.push(...argumentSpans(list));
    done = Math.max(end, match.index + 1);
  }
}

const OPTIONS = PROGRAMS.flatMap(({ secret = [], attached = [], login = [] }) => [...secret, ...attached, ...login]);

export const COMMAND_LINES: Detector = {
  hints: ['curl', 'mysql', ...combinations([' ', '\t', '"', "'"], [...new Set(OPTIONS)])],
  add: addCommandLines,
};
