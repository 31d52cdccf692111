import { Script, createContext, type Context } from 'node:vm';
import { BroadcastChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { KerfError } from '../../../../shared/errors.ts';
import { regexWatch } from '../../../../shared/regex/regex-watch.ts';
import { errorCode } from '../../io/system/file-errors.ts';

const TIMEOUT_SECONDS = 5;
/**
 * A search's later tasks are queued on every thread by the time one is stopped, and each would run for the full time
 * again. So all threads refuse that expression for this long, in which the failure reaches the caller.
 */
const REFUSAL_MILLISECONDS = 2000;

interface Runaway {
  source: string;
  refusedUntil: number;
}

interface Runner {
  script: Script;
  context: Context;
  otherThreads: BroadcastChannel;
}

let runner: Runner | undefined;
let runaway: Runaway | undefined;
let hasTimeout = false;

function startRunner(): Runner {
  const otherThreads = new BroadcastChannel('runaway expressions');
  otherThreads.addEventListener('message', (event) => (runaway = (event as MessageEvent).data as Runaway));
  otherThreads.unref();
  return { script: new Script('work()'), context: createContext(), otherThreads };
}

const timeoutError = (seconds: number): KerfError =>
  new KerfError(
    'failure',
    `The regular expression took over ${seconds} seconds on a few entries and was stopped. ` +
      'Remove repeats inside repeats, such as (a+)+, or a leading .*',
  );

function currentRefusal(otherThreads: BroadcastChannel): typeof regexWatch.refusal {
  // A busy thread has not yet been handed what the others sent. Node's types leave out that a channel serves as a port.
  const port = otherThreads as unknown as MessagePort;
  for (let sent = receiveMessageOnPort(port); sent; sent = receiveMessageOnPort(port))
    runaway = sent.message as Runaway;
  if (!runaway || Date.now() >= runaway.refusedUntil) return null;
  return { source: runaway.source, error: timeoutError(TIMEOUT_SECONDS) };
}

/**
 * Runs work that holds a user's regular expression, and stops it if it runs away. Only `vm` can interrupt a match
 * without ending the thread, and workers must not be ended: replacing them often has crashed Electron.
 */
export function withTimeout<T>(work: () => T, seconds = TIMEOUT_SECONDS): T {
  const { script, context, otherThreads } = (runner ??= startRunner());
  const hadTimeout = hasTimeout;
  const outerRefusal = regexWatch.refusal;
  context.work = work;
  hasTimeout = true;
  Object.assign(regexWatch, { latest: null, refusal: currentRefusal(otherThreads) });
  try {
    return script.runInContext(context, { timeout: seconds * 1000 }) as T;
  } catch (error) {
    if (errorCode(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    if (seconds >= TIMEOUT_SECONDS && regexWatch.latest) {
      runaway = { source: regexWatch.latest.source, refusedUntil: Date.now() + REFUSAL_MILLISECONDS };
      otherThreads.postMessage(runaway);
    }
    throw timeoutError(seconds);
  } finally {
    context.work = null;
    hasTimeout = hadTimeout;
    regexWatch.refusal = outerRefusal;
  }
}

/** Setting up a timeout costs more than most matches, so one that is already running is shared. */
export const withSharedTimeout = <T>(work: () => T): T => (hasTimeout ? work() : withTimeout(work));
