import { KerfError } from '../../../../../shared/errors.ts';

const DEFAULT_TIMEOUT_SECONDS = 30;

/** How long a host may stay silent. */
export function timeoutSeconds(): number {
  const text = process.env.KERF_REMOTE_TIMEOUT;
  if (!text) return DEFAULT_TIMEOUT_SECONDS;
  if (Number(text) > 0 && Number(text) <= 86_400) return Number(text);
  throw new KerfError('usage', `KERF_REMOTE_TIMEOUT is "${text}", which is not a number of seconds. Write it like 60.`);
}

export const describeTimeout = (host: string, seconds: number): string =>
  `${host} has not answered for ${seconds} seconds. ` +
  'Check the host and the network, or set KERF_REMOTE_TIMEOUT to wait longer.';
