import { describeBytes } from '../../../shared/text/describe-bytes.ts';
import type { Call } from '../../engine/api/log/call.ts';
import type { Progress } from '../../engine/api/log/types.ts';
import { showProgress, warn } from './terminal.ts';

/** A stage that ends sooner shows no bar. */
const DELAY_MILLISECONDS = 300;
const INTERVAL_MILLISECONDS = 100;
const BAR_WIDTH = 20;

const LABELS: Record<Progress['stage'], string> = {
  decompressing: 'Decompressing',
  indexing: 'Indexing',
  searching: 'Searching',
  sorting: 'Sorting',
  counting: 'Counting',
  recounting: 'Making the figures exact',
  patterns: 'Finding patterns',
  typing: 'Finding column types',
  querying: 'Querying',
  comparing: 'Comparing',
  redacting: 'Redacting',
};

/** Draws a bar if standard error is a terminal. */
function progressBar(): (progress: Progress) => void {
  let nextAt = 0;
  return ({ stage, doneBytes, totalBytes }) => {
    if (doneBytes === 0) nextAt = Date.now() + DELAY_MILLISECONDS;
    if (Date.now() < nextAt) return;
    nextAt = process.stderr.isTTY ? Date.now() + INTERVAL_MILLISECONDS : Infinity;
    if (nextAt === Infinity) return;
    const fraction = Math.min(1, doneBytes / totalBytes);
    const bar = '▰'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '▱');
    showProgress(`${LABELS[stage]} ${bar} ${Math.floor(fraction * 100)}% of ${describeBytes(totalBytes)}`);
  };
}

/** A call of the engine whose warnings and progress go to standard error. */
export const terminalCall = (signal: AbortSignal = new AbortController().signal): Call => ({
  signal,
  onWarning: ({ message }) => warn(message),
  onProgress: progressBar(),
});
