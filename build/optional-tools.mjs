import { spawnSync } from 'node:child_process';
import { findOnPath } from './find-on-path.mjs';

/** The programs that tests hold Kerf against, each with its Debian package. A test skips itself without its own. */
const PACKAGES = {
  bzip2: 'bzip2',
  evtxexport: 'libevtx-utils',
  fish: 'fish',
  journalctl: 'systemd',
  kcat: 'kcat',
  logger: 'bsdutils',
  lz4: 'lz4',
  mosquitto: 'mosquitto mosquitto-clients',
  openssl: 'openssl',
  pg_ctlcluster: 'postgresql',
  prlimit: 'util-linux',
  'rabbitmq-server': 'rabbitmq-server',
  radosgw: 'radosgw ceph-mon ceph-osd',
  'redis-server': 'redis-server',
  'riemann-client': 'riemann-c-client',
  rsyslogd: 'rsyslog rsyslog-gnutls',
  snmptrapd: 'snmptrapd',
  'systemd-journal-remote': 'systemd-journal-remote',
  xz: 'xz-utils',
  zip: 'zip',
  zsh: 'zsh',
  zstd: 'zstd',
};

const hasSmtpServer = () =>
  ['python3', '/usr/bin/python3'].some((python) => spawnSync(python, ['-c', 'import aiosmtpd']).status === 0);

/** Says which tests this machine cannot run, and what would let it; null if it can run all. */
export function describeMissingTools(otherFolders = ['/usr/sbin', '/lib/systemd']) {
  const missing = Object.entries(PACKAGES).filter(([name]) => !findOnPath([name], otherFolders));
  if (!hasSmtpServer()) missing.push(['aiosmtpd', 'python3-aiosmtpd']);
  if (missing.length === 0) return null;
  return (
    `The tests that need these were skipped: ${missing.map(([name]) => name).join(', ')}.\n` +
    `On Debian and Ubuntu: sudo apt install ${missing.map(([, packages]) => packages).join(' ')}`
  );
}
