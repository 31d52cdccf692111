import { KerfError } from '../../../shared/errors.ts';
import { ServedLog, type ServeOptions } from '../../mcp/served-log.ts';
import { serveOnStdio } from '../../mcp/server.ts';
import { terminalCall } from '../terminal/progress.ts';
import { stopSignal } from '../terminal/stop-signal.ts';

export async function mcp(paths: string[], flags: ServeOptions): Promise<void> {
  if (paths.some((path) => path === '-' || path === '/dev/stdin'))
    throw new KerfError('usage', 'Standard input carries the protocol, so it cannot be a source. Use --command.');
  const served = await ServedLog.open(paths, flags, terminalCall());
  // Also after an uncaught error, so that no masked copy is left behind.
  process.once('exit', () => served.close());
  await serveOnStdio(served, stopSignal());
  await served.whenIdle();
  served.close();
}
