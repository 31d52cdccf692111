import { parentPort, workerData } from 'node:worker_threads';
import { optionalDependencies } from '../../../../../package.json';
import { KerfError, toErrorData } from '../../../../../shared/errors.ts';
import { BUSY, type FromWorker, type Requests, type ToWorker, type WorkerData } from '../database/protocol.ts';
import type { ConfinedDatabase } from './confined-database.ts';

const PACKAGE = '@duckdb/node-bindings';

async function loadDatabase(): Promise<ConfinedDatabase> {
  try {
    const { ConfinedDatabase } = await import('./confined-database.ts');
    return new ConfinedDatabase(workerData as WorkerData);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === 'MODULE_NOT_FOUND' ? 'is not installed' : `cannot be loaded (${message.split('\n')[0]})`;
    throw new KerfError(
      'failure',
      `SQL and Parquet need DuckDB, an optional dependency that ${cause}. Install Kerf again with --include=optional, ` +
        `or run npm install ${PACKAGE}@${optionalDependencies[PACKAGE]} in Kerf's folder.`,
    );
  }
}

/** Runs on a worker: answers the requests of one `Database` after another. They come one at a time. */
export function serveDatabase(): void {
  const port = parentPort!;
  const { flags } = workerData as WorkerData;
  function post(reply: FromWorker): void {
    Atomics.store(flags, BUSY, 0);
    Atomics.notify(flags, BUSY);
    port.postMessage(reply);
  }
  let database: ConfinedDatabase | undefined;
  async function answer(name: keyof Requests, values: unknown[]): Promise<void> {
    try {
      database ??= await loadDatabase();
      post({ kind: 'reply', value: await Reflect.apply(database[name], database, values) });
    } catch (error) {
      post({ kind: 'error', error: toErrorData(error) });
    }
  }
  port.on('message', (message: ToWorker) => {
    if (message.kind === 'interrupt') database?.interrupt();
    else void answer(message.name, message.values);
  });
}
