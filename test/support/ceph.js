// Ceph's S3 gateway on loopback, over one monitor and one OSD that stores in memory.
import { execFile, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { vi } from 'vitest';
import { findProgram } from './rsyslog.js';
import { awsVariables } from './s3-server.js';

export const hasCeph = ['radosgw', 'radosgw-admin', 'ceph', 'ceph-mon', 'ceph-osd', 'monmaptool'].every(findProgram);

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

const configuration = (folder, { id, monitor, port }) => `[global]
fsid = ${id}
mon host = ${monitor}
public addr = 127.0.0.1
cluster addr = 127.0.0.1
auth cluster required = none
auth service required = none
auth client required = none
ms mon client mode = crc
run dir = ${folder}
crash dir = ${folder}
keyring = ${folder}/keyring
admin socket =
log file = ${folder}/$name.log
mon cluster log file = ${folder}/cluster.log
mon data = ${folder}/mon
mon data avail crit = 0
osd data = ${folder}/osd
osd objectstore = memstore
osd crush chooseleaf type = 0
osd pool default size = 1
osd pool default pg num = 1
osd pool default pgp num = 1
osd pool default pg autoscale mode = off
paxos propose interval = 0.02
paxos min wait = 0.01
rgw data = ${folder}
rgw frontends = beast endpoint=127.0.0.1:${port}
rgw thread pool size = 8
rgw rados pool pg num min = 1
`;

/** `cleanUp` is given the function that stops it, also if it fails to start. */
export async function startCeph(cleanUp) {
  const folder = mkdtempSync(join(tmpdir(), 'kerf-ceph-'));
  const daemons = [];
  cleanUp(async () => {
    await Promise.all(daemons.map(({ child, closed }) => (child.kill('SIGKILL'), closed)));
    rmSync(folder, { recursive: true, force: true });
  });
  const [id, osdId, port] = [randomUUID(), randomUUID(), await freePort()];
  const monitor = `[v2:127.0.0.1:${await freePort()}]`;
  const env = { ...process.env, HOME: folder, CEPH_CONF: join(folder, 'ceph.conf') };
  writeFileSync(env.CEPH_CONF, configuration(folder, { id, monitor, port }));
  for (const name of ['mon', 'osd']) mkdirSync(join(folder, name));
  const run = (program, ...args) =>
    promisify(execFile)(findProgram(program), args, { env, cwd: folder, timeout: 120_000 });
  function start(program, ...args) {
    const child = spawn(findProgram(program), ['-f', ...args], { env, stdio: 'ignore' });
    daemons.push({ child, closed: once(child, 'close') });
  }

  await run('monmaptool', '--create', '--addv', 'a', monitor, '--fsid', id, 'monmap');
  await run('ceph-mon', '--mkfs', '-i', 'a', '--monmap', join(folder, 'monmap'));
  start('ceph-mon', '-i', 'a');
  await run('ceph', 'osd', 'new', osdId);
  await run('ceph-osd', '-i', '0', '--mkfs', '--osd-uuid', osdId);
  start('ceph-osd', '-i', '0');
  const url = `http://127.0.0.1:${port}`;
  const variables = awsVariables(url);
  const addUser = (name, key) =>
    run(
      'radosgw-admin',
      'user',
      'create',
      `--uid=${name}`,
      `--display-name=${name}`,
      `--access-key=${key}`,
      `--secret=${variables.AWS_SECRET_ACCESS_KEY}`,
    );
  await addUser('owner', variables.AWS_ACCESS_KEY_ID);
  start('radosgw');
  await addUser('stranger', 'stranger-key');
  await vi.waitFor(() => fetch(url), { timeout: 120_000, interval: 200 });
  return { url, variables };
}
