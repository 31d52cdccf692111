// The thread behind `startLink`. It goes on forwarding while the test's own thread is blocked in a read.
import { connect, createServer } from 'node:net';
import { parentPort, workerData } from 'node:worker_threads';

const { port, delay, bytes, connections, isDown, done } = workerData;
const sockets = new Set();

function forward(from, to) {
  from.on('error', () => to.destroy());
  if (delay === 0) return from.pipe(to);
  from.on('data', (chunk) => setTimeout(() => to.write(chunk), delay / 2));
  from.on('end', () => setTimeout(() => to.end(), delay / 2));
}

const server = createServer({ noDelay: true }, (near) => {
  if (isDown[0]) return near.destroy();
  const far = connect({ port, host: '127.0.0.1', noDelay: true });
  far.on('data', (chunk) => (bytes[0] += chunk.length));
  connections[0]++;
  sockets.add(near).add(far);
  forward(near, far);
  forward(far, near);
});

parentPort.on('message', (action) => {
  for (const socket of sockets) {
    if (action === 'cut') socket.destroy();
    else socket.unpipe().pause();
  }
  if (action === 'cut') sockets.clear();
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
});
server.listen(0, '127.0.0.1', () => parentPort.postMessage(server.address().port));
