import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const LOGS = {
  'app.log': '2026-03-01 10:00:00.250 ERROR [main] shop.Cart - failed user=7\n\tat shop.Cart.save(Cart.java:1)\n',
  'json.log': '{"time":"2026-03-01T10:00:00Z","level":"info","msg":"done","took":12}\n',
  'access.log': '192.0.2.7 - - [01/Mar/2026:10:00:00 +0000] "GET / HTTP/1.1" 200 5 "-" "probe"\n',
  'syslog.log': 'Mar  1 10:00:00 web1 cron[7]: done\n',
};

/** Enough for the fast paths to be taken. */
const ENTRIES = 400;

const RUNS = [
  ['info', ...Object.keys(LOGS), '--json'],
  ['slice', 'app.log', '--since', '2026-03-01T10:00:00Z', '--assume-sorted', '--head', '1'],
  ['slice', ...Object.keys(LOGS), '-q', 'took>5 OR /fail/ OR done OR level>=warn OR user=7', '-o', 'jsonl'],
  ['slice', 'app.log', 'json.log', '-q', 'took>5 "done"', '--count'],
];

/** Runs the command on a few small logs and keeps the bytecode. Each run starts from the last one's, and adds to it. */
export function saveBytecode(command, node = process.execPath) {
  const folder = mkdtempSync(join(tmpdir(), 'kerf-warm-up-'));
  try {
    for (const [name, entry] of Object.entries(LOGS)) writeFileSync(join(folder, name), entry.repeat(ENTRIES));
    for (const args of RUNS) {
      const preload = join(import.meta.dirname, 'save-bytecode.cjs');
      const env = { ...process.env, KERF_HOME: folder, ELECTRON_RUN_AS_NODE: '1' };
      const options = { cwd: folder, env, encoding: 'utf8' };
      const { status, stderr } = spawnSync(node, ['--require', preload, command, ...args], options);
      if (status !== 0) throw new Error(`The built command fails on kerf ${args.join(' ')}:\n${stderr}`);
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
