// Runs a real server on loopback, and can kill it in the middle of a transfer.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished, vi } from 'vitest';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Resolves once its output matches `ready`. `stop` ends its whole process group. */
export async function launch(command, args, { ready, onEnd = onTestFinished, ...options }) {
  const child = spawn(command, args, { detached: true, ...options });
  const closed = new Promise((resolve) => child.on('close', resolve));
  const hasEnded = () => child.exitCode !== null || child.signalCode !== null;
  const server = {
    child,
    output: '',
    async stop(signal = 'SIGKILL') {
      if (!hasEnded()) process.kill(-child.pid, signal);
      await closed;
    },
  };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (server.output += text));
  onEnd(() => server.stop());
  const isReady = () => !ready || ready.test(server.output);
  await vi.waitUntil(() => isReady() || hasEnded(), { timeout: 100_000, interval: 20 });
  if (!isReady()) throw new Error(`${command} did not start. ${server.output}`);
  return server;
}

/**
 * Stands before a port. Once `bytes` have gone to the server, it calls `interrupt`, and then cuts the connection.
 * `interrupted` resolves when that is done.
 */
export async function interruptAfter(port, bytes, interrupt) {
  const sockets = new Set();
  let passed = 0;
  let onInterrupted;
  const interrupted = new Promise((resolve) => (onInterrupted = resolve));
  const relay = createServer((near) => {
    const far = connect(port, '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from.setNoDelay());
      from.on('error', () => to.destroy()).pipe(to);
    }
    near.on('data', ({ length }) => {
      passed += length;
      if (passed < bytes || passed - length >= bytes) return;
      near.unpipe(far);
      far.unpipe(near);
      onInterrupted(interrupt().finally(() => [near, far].forEach((socket) => socket.destroy())));
    });
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    relay.close();
    for (const socket of sockets) socket.destroy();
  });
  return { port: relay.address().port, interrupted };
}
