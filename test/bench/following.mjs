import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FOLDER } from './logs.mjs';
import { KERF, environmentOf, freshHome, megabytes, under, usageOf, within } from './measure.mjs';

const lineOf = (timestamp, number) =>
  `${timestamp} INFO [pool-1] shop.orders.Service - reserved items for basket #${number};\n`;

/** A log that is written at 100,000 lines a second. */
export class BusyLog {
  path = join(FOLDER, 'busy.log');
  lines = 1;

  constructor() {
    writeFileSync(this.path, lineOf(new Date().toISOString(), 0));
  }

  async write(seconds) {
    const [started, first] = [performance.now(), this.lines];
    while (this.lines - first < seconds * 1e5) {
      await sleep(10);
      const due = Math.min(seconds * 1e5, Math.floor((performance.now() - started) * 100)) - (this.lines - first);
      const timestamp = new Date().toISOString();
      appendFileSync(this.path, Array.from({ length: due }, () => lineOf(timestamp, this.lines++)).join(''));
    }
  }

  remove = () => rmSync(this.path);
}

export const percent = (value) => `${value.toFixed(1)}%`;

export async function idleShare(pid, seconds = 10) {
  const before = usageOf(pid).seconds;
  await sleep(seconds * 1000);
  return (100 * (usageOf(pid).seconds - before)) / seconds;
}

export async function following() {
  const home = freshHome();
  const log = new BusyLog();
  const child = spawn(process.execPath, [KERF, 'slice', log.path, '-f'], {
    env: environmentOf(home),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let [next, rest] = [0, ''];
  child.stdout.setEncoding('latin1').on('data', (text) => {
    const lines = (rest + text).split('\n');
    rest = lines.pop();
    for (const line of lines) assert.ok(line.endsWith(`#${next++};`), line);
  });
  try {
    await log.write(10);
    const early = usageOf(child.pid).megabytes;
    await log.write(20);
    const late = usageOf(child.pid).megabytes;
    await sleep(2000);
    assert.equal(next, log.lines);
    return [
      within(
        'Memory after following 100,000 lines a second for 30 s, none lost',
        late,
        'after 10 s',
        early,
        1.25,
        megabytes,
      ),
      under('Share of a core for an idle follow', await idleShare(child.pid, 20), 1, percent),
    ];
  } finally {
    child.kill();
    log.remove();
  }
}
