// A loopback sshd for one test, and the addresses of its files.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { onTestFinished, vi } from 'vitest';
import { startSshd } from './sshd.js';

const BUSYBOX = ['/usr/bin/busybox', '/bin/busybox'].find((path) => existsSync(path));

export const hasBusybox = BUSYBOX !== undefined;

/** A folder for a PATH that has BusyBox's tools and no others. */
export function busyboxTools(box) {
  mkdirSync(box.path('busybox'));
  const names = execFileSync(BUSYBOX, ['--list'], { encoding: 'utf8' }).trim().split('\n');
  for (const name of names) symlinkSync(BUSYBOX, box.path(`busybox/${name}`));
  return box.path('busybox');
}

/** `at` gives the address of a file in the scratch folder. */
export async function sshHosts(box, options) {
  const sshd = await startSshd(options);
  vi.stubEnv('KERF_SSH_COMMAND', sshd.command);
  onTestFinished(() => sshd.stop());
  return { ...sshd, at: (name, host = 'web1') => `ssh://${host}${box.path(name)}` };
}
