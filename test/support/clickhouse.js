// Real ClickHouse servers on loopback: Debian's release 18, or the current one behind chdb-server.js if KERF_CHDB names
// the folder that chdb is installed in. It needs no test framework.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const SERVER = '/usr/sbin/clickhouse-server';

export const isChdb = Boolean(process.env.KERF_CHDB);
export const hasClickHouse = isChdb || existsSync(SERVER);
/** Debian's servers also have the user `reader`, with this password. */
export const READER_PASSWORD = 'made-up-Pa55';

const userOf = (name, password) =>
  `<${name}><password>${password}</password><networks><ip>127.0.0.1</ip></networks><profile>default</profile><quota>default</quota></${name}>`;

async function unusedPorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

function launch(folder, port, nativePort, nativePorts) {
  const options = { cwd: folder, stdio: 'ignore' };
  if (isChdb)
    return spawn(process.execPath, [fileURLToPath(new URL('chdb-server.js', import.meta.url)), port], options);
  const shards = nativePorts.map(
    (each) => `<shard><replica><host>127.0.0.1</host><port>${each}</port></replica></shard>`,
  );
  writeFileSync(
    join(folder, 'users.xml'),
    `<yandex><profiles><default/></profiles><quotas><default/></quotas>
    <users>${userOf('default', '')}${userOf('reader', READER_PASSWORD)}</users></yandex>`,
  );
  writeFileSync(
    join(folder, 'config.xml'),
    `<yandex><logger><level>error</level><console>1</console></logger><listen_host>127.0.0.1</listen_host>
    <http_port>${port}</http_port><tcp_port>${nativePort}</tcp_port><path>${folder}/</path><timezone>UTC</timezone>
    <mark_cache_size>5368709120</mark_cache_size><users_config>${folder}/users.xml</users_config>
    <remote_servers><logs>${shards.join('')}</logs></remote_servers></yandex>`,
  );
  return spawn(SERVER, [`--config-file=${folder}/config.xml`], options);
}

/** The servers know each other as the cluster `logs`. chdb is always one. */
export async function startClickHouse(shardCount = 2, parent = tmpdir()) {
  const count = isChdb ? 1 : shardCount;
  const root = mkdtempSync(join(parent, 'kerf-clickhouse-'));
  const ports = await unusedPorts(2 * count);
  const shards = ports.slice(0, count).map((port, index) => {
    const folder = join(root, String(index));
    mkdirSync(folder);
    const child = launch(folder, port, ports[count + index], ports.slice(count));
    async function sql(body) {
      const response = await fetch(`http://127.0.0.1:${port}/`, { method: 'POST', body });
      const text = await response.text();
      if (!response.ok) throw new Error(text);
      return text.trim();
    }
    const address = (table) => `clickhouse://127.0.0.1:${port}/default.${table}`;
    return { port, child, exited: once(child, 'exit'), sql, address };
  });
  async function stop() {
    for (const { child } of shards) child.kill('SIGKILL');
    await Promise.all(shards.map(({ exited }) => exited));
    rmSync(root, { recursive: true, force: true });
  }
  for (const { child, sql } of shards) {
    while (!(await sql('SELECT 1').catch(() => false))) {
      if (child.exitCode === null && child.signalCode === null) await sleep(50);
      else await stop().then(() => Promise.reject(new Error('ClickHouse did not start.')));
    }
  }
  /** The address of a table that reads `table` on all shards. */
  async function distribute(table) {
    if (isChdb) return shards[0].address(table);
    await shards[0].sql(`CREATE TABLE all_${table} AS ${table} ENGINE = Distributed(logs, default, ${table}, rand())`);
    return shards[0].address(`all_${table}`);
  }
  return { shards, distribute, stop };
}
