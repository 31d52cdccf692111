// Listeners, receivers and certificates on loopback, on ports that the system picks.
import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { expect, onTestFinished, vi } from 'vitest';

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 25 });

export const frame = (text) => `${Buffer.byteLength(text)} ${text}`;

export const hasOpenssl = spawnSync('openssl', ['version']).status === 0;

/** Makes `NAME.pem` and `NAME.key`. Without an `issuer` it is its own authority. */
export function certificate(box, name, names = 'IP:127.0.0.1', issuer = null) {
  const [cert, key] = [box.path(`${name}.pem`), box.path(`${name}.key`)];
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=${name}`.split(' ');
  if (issuer) request.push('-CA', issuer.cert, '-CAkey', issuer.key);
  execFileSync('openssl', [...request, '-addext', `subjectAltName=${names}`, '-keyout', key, '-out', cert], {
    stdio: 'ignore',
  });
  return { cert, key };
}

/** Runs `kerf listen` on the folder `store`. */
export async function startListener(box, ...args) {
  const listener = box.start('listen', '--dir', 'store', ...args);
  await eventually(() => expect(listener.stderr).toContain('listening on'));
  const found = [...listener.stderr.matchAll(/(udp|tcp|tls):\/\/127\.0\.0\.1:(\d+)/g)];
  return Object.assign(listener, {
    ports: Object.fromEntries(found.map(([, transport, port]) => [transport, Number(port)])),
    stop: async (signal = 'SIGTERM') => (listener.child.kill(signal), listener.closed),
  });
}

/** Resolves when the listener has closed in turn, and so has stored it all. */
export const sendTcp = (port, bytes) => once(connect(port, '127.0.0.1').end(bytes).resume(), 'close');

/** Takes counted frames. `create` makes the server from the function that reads a connection. */
export async function startReceiver({ port = 0, create = createServer, scheme = 'tcp' } = {}) {
  const messages = [];
  const sockets = new Set();
  const server = create((socket) => {
    let held = Buffer.alloc(0);
    sockets.add(socket.on('error', () => {}));
    socket.on('data', (bytes) => {
      held = Buffer.concat([held, bytes]);
      for (let space; (space = held.indexOf(' ')) > 0;) {
        const end = space + 1 + Number(held.subarray(0, space));
        if (!(end <= held.length)) break;
        messages.push(held.toString('utf8', space + 1, end));
        held = held.subarray(end);
      }
    });
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const own = server.address().port;
  const close = () => (server.close(), sockets.forEach((socket) => socket.destroy()));
  onTestFinished(close);
  const texts = () => messages.map((message) => message.replace(/^(?:\S+ ){6}(?:-|\[.*?\]) /, ''));
  return { messages, texts, close, port: own, url: `${scheme}://127.0.0.1:${own}` };
}

/** The address of a receiver that has gone. */
export async function downReceiver() {
  const receiver = await startReceiver();
  receiver.close();
  return receiver;
}

/** Runs the command to its end without blocking the receivers in this process. */
export async function finish(box, ...args) {
  const running = box.start(...args);
  return { status: await running.closed, stderr: running.stderr };
}
