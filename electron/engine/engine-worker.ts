// The engine's own thread. It answers windows, and does only short reads itself: long ones go to the pool.
import { parentPort, type MessagePort } from 'node:worker_threads';
import { TASKS } from './pool/lazy-kinds.ts';
import { Pool } from './pool/pool.ts';
import { portChannel } from './service/port-channel.ts';
import { serveChannel } from './service/serve-channel.ts';

const pool = Pool.ofWorkers(TASKS);
pool.expect(0);

parentPort!.on('message', (port: MessagePort) => serveChannel(portChannel(port), pool));
