import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { KERF, commandLine } from '../support/command.js';
import { lines } from '../support/scratch.js';

const LOG = lines('2026-03-01T10:00:00Z INFO a took=5', '2026-03-01T10:00:01Z ERROR b took=120', '\tat A.b(A.java:1)');

test('sql prints a table, and marks a mistake', () => {
  const box = commandLine();
  box.file('a.log', LOG);
  expect(box.out('sql', 'SELECT level, took, message FROM log', 'a.log')).toBe(
    lines('level  took  message', 'info      5  a took=5', 'error   120  b took=120\\n\\x09at A.b(A.java:1)'),
  );
  const { status, stderr } = box.run(['sql', 'SELECT level,\n  tok FROM log', 'a.log']);
  expect(status).toBe(2);
  expect(stderr).toMatch(/"tok" not found[^]*"took"[^]*line 2, column 3\.\n {4}tok FROM log\n {4}\^/);
});

test('a program may exit in the middle of a query', () => {
  const box = commandLine();
  box.file('a.log', LOG);
  const program = `
    require(${JSON.stringify(join(dirname(KERF), 'library.cjs'))}).openLog('a.log').then((log) =>
      log.sql('SELECT max(raw) FROM log', { onProgress: () => process.exit(7) }));`;
  const env = { ...process.env, KERF_SPOOL_DIR: box.path('spool') };
  mkdirSync(env.KERF_SPOOL_DIR);
  expect(spawnSync(process.execPath, ['-e', program], { cwd: box.folder, env }).status).toBe(7);
  expect(readdirSync(env.KERF_SPOOL_DIR)).toEqual([]);
});

test('without DuckDB, SQL and Parquet say how to get it', () => {
  const box = commandLine();
  box.file('a.log', LOG);
  cpSync(dirname(KERF), join(box.folder, 'dist/node'), { recursive: true });
  for (const words of [
    ['sql', 'FROM log'],
    ['slice', '-o', 'parquet', '--out', 'a.parquet'],
  ]) {
    const options = { cwd: box.folder, encoding: 'utf8', env: { ...process.env, NODE_PATH: '' } };
    const { status, stderr } = spawnSync(process.execPath, ['dist/node/kerf.cjs', ...words, 'a.log'], options);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/not installed.*npm install @duckdb\/node-bindings@\d/),
    ]);
  }
});
