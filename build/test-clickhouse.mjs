// Runs the ClickHouse tests against the current release, as npm's chdb has it. That takes 550 MB, so it is installed
// in a temporary folder for this run alone. With KERF_CHDB, the one in that folder is used.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CHDB = 'chdb@3.4';
const root = fileURLToPath(new URL('..', import.meta.url));
const folder = process.env.KERF_CHDB ?? mkdtempSync(join(tmpdir(), 'kerf-chdb-'));

try {
  if (!process.env.KERF_CHDB) {
    writeFileSync(join(folder, 'package.json'), '{ "private": true }');
    execFileSync('npm', ['install', '--no-audit', '--no-fund', CHDB], { cwd: folder, stdio: 'inherit' });
  }
  execFileSync('npm', ['run', 'build', '--', 'node'], { cwd: root, stdio: 'inherit' });
  const env = { ...process.env, KERF_CHDB: folder };
  execFileSync('npx', ['vitest', 'run', 'test/engine/sources/clickhouse'], { cwd: root, stdio: 'inherit', env });
} catch (error) {
  process.exitCode = error.status ?? 1;
} finally {
  if (!process.env.KERF_CHDB) rmSync(folder, { recursive: true, force: true });
}
