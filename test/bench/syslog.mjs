// Receiving: the same stream of messages over one TCP connection, into Kerf's store and into a file of rsyslog's.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, createReadStream, existsSync, fstatSync, mkdtempSync, openSync } from 'node:fs';
import { readFileSync, readSync, readdirSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { RSYSLOGD, startRsyslog } from '../support/rsyslog.js';
import { KERF } from './measure.mjs';

const TIMEOUT_MILLISECONDS = 120_000;
const TAIL_BYTES = 256 * 1024;
const TICKS_PER_SECOND = 100;

function streamOf(count) {
  const pieces = [];
  for (let from = 0; from < count; from += 10_000) {
    let text = '';
    for (let n = from; n < Math.min(count, from + 10_000); n++) {
      const timestamp = new Date(Date.UTC(2026, 2, 1) + n).toISOString();
      const message = `<${128 + (n % 8)}>1 ${timestamp} web${n % 20} shop ${1000 + (n % 50)} - - request #${n}; path=/api/orders/${n % 9973} status=200 took=${n % 700}ms`;
      text += `${message.length} ${message}`;
    }
    pieces.push(Buffer.from(text));
  }
  return Buffer.concat(pieces);
}

function endsWithMessage(path, number) {
  if (!path || !existsSync(path)) return false;
  const descriptor = openSync(path, 'r');
  const tail = Buffer.alloc(TAIL_BYTES);
  readSync(descriptor, tail, 0, TAIL_BYTES, Math.max(0, fstatSync(descriptor).size - TAIL_BYTES));
  closeSync(descriptor);
  return tail.includes(`#${number};`);
}

/** Linux tells a process's peak memory and its CPU time; elsewhere they are null. */
function usageOf(pid) {
  if (!existsSync(`/proc/${pid}/status`)) return { peakMegabytes: null, cpuSeconds: null };
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13);
  const peak = /VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1];
  return { peakMegabytes: (peak * 1024) / 1e6, cpuSeconds: (Number(user) + Number(system)) / TICKS_PER_SECOND };
}

/** From the first byte sent until the last message is in the file. Every message is then looked for by its number. */
async function measure({ port, pid, files }, stream, count) {
  const started = performance.now();
  const socket = connect(port, '127.0.0.1').end(stream).resume();
  await once(socket, 'close');
  while (!endsWithMessage(files().at(-1), count - 1) && performance.now() - started < TIMEOUT_MILLISECONDS)
    await sleep(5);
  const seconds = (performance.now() - started) / 1000;
  const usage = usageOf(pid);
  const seen = new Uint8Array(count);
  for (const path of files())
    for await (const line of createInterface(createReadStream(path))) seen[/#(\d+);/.exec(line)?.[1]] = 1;
  return { seconds, perSecond: count / seconds, lost: count - seen.reduce((sum, one) => sum + one, 0), ...usage };
}

async function measureKerf(folder, stream, count) {
  const store = join(folder, 'store');
  const env = { ...process.env, KERF_HOME: join(folder, 'home') };
  const child = spawn(process.execPath, [KERF, 'listen', '--dir', store, '--tcp', '0'], { env });
  try {
    const [line] = await once(createInterface(child.stderr), 'line');
    const port = Number(/tcp:\S+:(\d+)/.exec(line)?.[1]);
    if (!port) throw new Error(line);
    const files = () =>
      readdirSync(store)
        .sort()
        .map((name) => join(store, name));
    const result = await measure({ port, pid: child.pid, files }, stream, count);
    return { ...result, entries: Number(execFileSync(process.execPath, [KERF, 'slice', store, '--count'], { env })) };
  } finally {
    if (child.kill()) await once(child, 'exit');
  }
}

async function measureRsyslog(folder, stream, count) {
  const file = join(folder, 'rsyslog.log');
  const rsyslog = await startRsyslog(folder, { rules: `action(type="omfile" file="${file}")` });
  try {
    return await measure({ ...rsyslog, files: () => [file] }, stream, count);
  } finally {
    await rsyslog.stop();
  }
}

/** `rsyslog` is null where it is not installed. */
export async function benchSyslog({ messages = 1_000_000 } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'kerf-bench-'));
  try {
    const stream = streamOf(messages);
    const kerf = await measureKerf(folder, stream, messages);
    const rsyslog = RSYSLOGD ? await measureRsyslog(folder, stream, messages) : null;
    return { messages, kerf, rsyslog };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
