// How the system's ssh is started, and what its failures mean.
import { KerfError } from '../../../../../shared/errors.ts';
import { hostNameOf, type RemoteHost } from '../../../../../shared/source/remote-address.ts';
import { printable } from '../../../../../shared/text/printable.ts';
import { UnreachableError } from '../base/transport.ts';

/** ssh passes names to a shell for ProxyCommand and Match, so they may hold nothing that a shell reads. */
const AUTHORITY =
  /^(?:(?<user>[\w.][\w.@+-]*)@)?(?:(?<host>\w[\w.+-]*)|\[(?<ip>[\da-f:.]+(?:%\w+)?)\])(?::(?<port>\d{1,5}))?$/i;

/** Nothing of the user's config may give the session a terminal, another command or forwarded ports. */
const OPTIONS = ['-T', '-x', '-o', 'ClearAllForwardings=yes', '-o', 'RemoteCommand=none'];

function destinationOf(host: RemoteHost): string[] {
  const { user, host: name, ip, port } = AUTHORITY.exec(host.authority)?.groups ?? {};
  if (/^[^@]*:.*@/s.test(host.authority))
    throw new KerfError(
      'usage',
      `The address of ${printable(hostNameOf(host))} holds a password. Leave it out, and use a key.`,
    );
  if ((name ?? ip) === undefined || Number(port) > 65_535) {
    throw new KerfError(
      'usage',
      `"${printable(host.authority)}" is not a host. Write the address like ssh://user@host:22/var/log/app.log.`,
    );
  }
  return [...(user ? ['-l', user] : []), ...(port ? ['-p', port] : []), '--', (name ?? ip)!];
}

/** The program and arguments that give a shell on the host, which reads commands from its standard input. */
export function sshCommand(host: RemoteHost): [program: string, args: string[]] {
  const shell = host.scheme === 'ssh+sudo' ? 'sudo -n sh' : 'sh';
  const args = [...OPTIONS, ...destinationOf(host), shell];
  const custom = process.env.KERF_SSH_COMMAND;
  if (!custom) return ['ssh', args];
  if (process.platform !== 'win32') return ['/bin/sh', ['-c', `${custom} "$@"`, 'ssh', ...args]];
  const [program = 'ssh', ...words] = (custom.match(/"[^"]*"|\S+/g) ?? []).map((word) =>
    word.replace(/^"(.*)"$/, '$1'),
  );
  return [program, [...words, ...args]];
}

/** What trying again will not cure, with the way out. */
const LASTING_FAILURES: [RegExp, (host: string) => string][] = [
  [/HOST IDENTIFICATION HAS CHANGED/, () => 'Its host key has changed. Find out why before you trust the new one.'],
  [/Host key verification failed/, (host) => `Its host key is not known. Check and accept it once with: ssh ${host}`],
  [
    /Permission denied \(|Too many authentication/,
    () => 'It refused the login. Check the user, and load your key with ssh-add.',
  ],
  [/^sudo: |sudo: (command )?not found/m, () => 'Allow "sudo -n sh" there without a password, or use ssh:// instead.'],
];

const MAX_REASON_LENGTH = 300;

export function lastLineOf(text: string): string {
  const line = text
    .trim()
    .split(/\r?\n/)
    .at(-1)!
    .replace(/^ssh: /, '')
    .replace(/\.$/, '');
  return printable(line.slice(0, MAX_REASON_LENGTH));
}

/** For an ssh that ended before the host's shell answered. It exits with 255 when it fails itself. */
export function connectFailure(host: RemoteHost, output: string, status: number | null): KerfError {
  const name = hostNameOf(host);
  const reason = `Cannot connect to ${name}: ${lastLineOf(output) || `ssh ended with status ${status}`}.`;
  const lasting = LASTING_FAILURES.find(([pattern]) => pattern.test(output));
  if (lasting) return new KerfError('failure', `${reason} ${lasting[1](host.authority.replace(/:(\d+)$/, ' -p $1'))}`);
  if (status !== 255 && status !== null)
    return new KerfError('failure', `${reason} Kerf needs ssh here, and an account there that may run sh.`);
  const isUnknown = /Could not resolve hostname/.test(output);
  return new UnreachableError(
    `${reason} ${isUnknown ? 'Check its name and your ssh config.' : 'Check that it is up.'}`,
  );
}
