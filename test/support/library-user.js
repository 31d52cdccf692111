// Programs that use the package by its name, for a folder whose node_modules holds it.
import { join } from 'node:path';
import { ROOT } from '../../build/project.mjs';

/** Reads large.log, which must be large enough for workers, and prints what the library did to the process. */
export const REQUIRING_PROGRAM = `
  const { availableParallelism } = require('node:os');
  const workers = [];
  process.on('worker', (worker) => workers.push(worker.on('message', () => (worker.hasAnswered = true))));
  const events = process.eventNames().join();
  const { openLog } = require('kerf-log-viewer');
  openLog('large.log').then(async (log) => {
    const { entries, native } = await log.info();
    for await (const entry of log.entries()) break;
    const answers = workers.map((worker) => worker.hasAnswered || require('node:events').once(worker, 'message'));
    workers.forEach((worker) => worker.ref());
    await Promise.all(answers);
    workers.forEach((worker) => worker.unref());
    console.log(JSON.stringify({
      entries,
      native,
      hasWorkers: workers.length > 0 || availableParallelism() === 1,
      addsListeners: process.eventNames().join() !== events,
      loadsElectron: Object.keys(require.cache).some((path) => /node_modules.electron./.test(path)),
      bin: require('kerf-log-viewer/package.json').bin.kerf,
    }));
  });`;

export const WELL_BEHAVED = { hasWorkers: true, addsListeners: false, loadsElectron: false, bin: 'bin/kerf.cjs' };

const TYPED_PROGRAM = `
  import { openLog, type LogEntry } from 'kerf-log-viewer';
  export async function main(): Promise<[LogEntry[], string | undefined, number | null | undefined]> {
    const log = await openLog(['app.log'], { tz: 'UTC' });
    const entries: LogEntry[] = [];
    for await (const entry of log.entries({ since: new Date() })) entries.push(entry);
    // @ts-expect-error There is no such option.
    await log.count({ qeury: 'a' });
    return [entries, (await log.stats({ every: '1m' }))[0]?.time, (await log.stats({ by: 'a', of: 'b' }))[0]?.p99];
  }`;

/** A strict project with neither Node's nor the DOM's types, and one module of each kind. */
export const TYPED_PROJECT = {
  'typed.mts': TYPED_PROGRAM,
  'typed.cts': TYPED_PROGRAM,
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      strict: true,
      noEmit: true,
      module: 'nodenext',
      lib: ['ES2022'],
      types: [],
      skipLibCheck: false,
    },
    files: ['typed.mts', 'typed.cts'],
  }),
};

export const TSC = join(ROOT, 'node_modules/typescript/bin/tsc');
