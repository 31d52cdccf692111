import { describeBytes } from '../../../shared/text/describe-bytes.ts';
import { showProgress } from './terminal.ts';

/** A command that ends sooner shows none. */
const QUIET_MILLISECONDS = 300;
const INTERVAL_MILLISECONDS = 100;
const BAR_WIDTH = 20;

/** Returns a function that is told how many bytes are done, and draws a bar if standard error is a terminal. */
export function progressBar(action: string, totalBytes: number): (doneBytes: number) => void {
  let nextAt = Date.now() + QUIET_MILLISECONDS;
  return (doneBytes) => {
    if (Date.now() < nextAt) return;
    nextAt = process.stderr.isTTY ? Date.now() + INTERVAL_MILLISECONDS : Infinity;
    if (nextAt === Infinity) return;
    const share = Math.min(1, doneBytes / totalBytes);
    const bar = '▰'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '▱');
    showProgress(`${action} ${bar} ${Math.floor(share * 100)}% of ${describeBytes(totalBytes)}`);
  };
}
