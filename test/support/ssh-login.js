import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const PASSPHRASE = "made up $HOME \\n 'é' phrase";

/**
 * A made-up ssh config for `startSshd`'s server, in `folder`. The host `locked` has an unknown host key and a key with
 * a passphrase; `web1` and `web2` ask nothing. Returns the value for KERF_SSH_COMMAND.
 */
export function configWithLogin(sshd, folder) {
  const file = (name) => join(folder, name);
  mkdirSync(file('hosts'), { recursive: true });
  copyFileSync(join(sshd.home, 'user_key'), file('locked_key'));
  execFileSync('ssh-keygen', ['-q', '-p', '-a', '1', '-P', '', '-N', PASSPHRASE, '-f', file('locked_key')]);
  writeFileSync(file('hosts/web.conf'), 'Host web1 web2\n  HostName 127.0.0.1\n');
  const lines = [
    `Include "${file('hosts')}/*.conf"`,
    'Host locked',
    `  IdentityFile "${file('locked_key')}"`,
    `  UserKnownHostsFile "${file('known_hosts')}"`,
    '  StrictHostKeyChecking ask',
    'Host * !locked',
    `  IdentityFile "${join(sshd.home, 'user_key')}"`,
    `  UserKnownHostsFile "${join(sshd.home, 'known_hosts')}"`,
    '  StrictHostKeyChecking accept-new',
    'Host *',
    '  HostName 127.0.0.1',
    `  Port ${sshd.link.port}`,
    '  GlobalKnownHostsFile /dev/null',
    '  IdentitiesOnly yes',
    '  IdentityAgent none',
    '  LogLevel error',
  ];
  writeFileSync(file('config'), `${lines.join('\n')}\n`);
  return `ssh -F '${file('config')}'`;
}
