import { MessageChannel, Worker } from 'node:worker_threads';
import type { ChannelToEngine } from '../../../../shared/api/protocol.ts';
import { builtFile } from '../../io/system/installation.ts';
import { portChannel } from './port-channel.ts';

const EXIT_TIMEOUT_MILLISECONDS = 3000;

export interface RunningEngine {
  /** One channel for each window. Closing it closes the logs opened through it. */
  connect(): ChannelToEngine;
  stop(): Promise<void>;
}

/**
 * Starts the engine in a worker, so that no read or search ever holds up a host. If the worker dies its channels
 * close, and the next connection starts a new one.
 */
export function launchEngine(onCrash: (message: string) => void): RunningEngine {
  let worker: Worker | null = start();

  function start(): Worker {
    return new Worker(builtFile('node/engine-worker.cjs'))
      .on('error', (error) => onCrash(`the engine stopped: ${error.message}`))
      .on('exit', () => (worker = null));
  }

  return {
    connect() {
      const { port1, port2 } = new MessageChannel();
      (worker ??= start()).postMessage(port2, [port2]);
      return portChannel(port1);
    },
    async stop() {
      const running = worker;
      if (!running) return;
      // An engine that exits by itself first stops DuckDB, which would abort the process if it were terminated.
      const timer = setTimeout(() => void running.terminate(), EXIT_TIMEOUT_MILLISECONDS);
      running.postMessage('exit');
      await new Promise((resolve) => running.once('exit', resolve));
      clearTimeout(timer);
    },
  };
}
