// The engine's own thread. It answers windows, and does only short reads itself: long ones go to the pool.
import { parentPort, type MessagePort } from 'node:worker_threads';
import { TASKS } from './tasks.ts';
import { Pool } from '../core/pool/pool.ts';
import { fileBackends } from './backends/file-backend.ts';
import { portChannel } from './window/port-channel.ts';
import { serveChannel } from './window/serve-channel.ts';

const pool = Pool.ofWorkers(TASKS);
pool.expect(0);

parentPort!.on('message', (message: MessagePort | 'exit') => {
  // In a worker, this ends only the thread.
  if (message === 'exit') process.exit();
  serveChannel(portChannel(message), fileBackends(pool));
});
