import { oneLine } from '../../../../../shared/alerts/sanitise-text.ts';
import { toErrorData } from '../../../../../shared/errors.ts';
import { errorCode } from '../../../io/system/file-errors.ts';
import type { Alert } from './alert.ts';
import type { Secrets } from '../../../io/network/secrets.ts';

const ATTEMPT_SECONDS = 30;

/** Ends soon after the signal aborts. It may resolve with a warning if part of the delivery failed. */
export type Send = (alert: Alert, signal: AbortSignal) => Promise<string | void>;

/** A destination for alerts. */
export interface Channel {
  /** Holds no secret. */
  label: string;
  send: Send;
  secrets: Secrets;
}

/** The receiver was reached and rejected the alert. */
export class RejectionError extends Error {}

/** Node's own messages name the host, which may have come from the environment. */
const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'The connection was refused. Check the address, and that the server runs',
  ECONNRESET: 'The server closed the connection',
  ENOTFOUND: 'The host name is unknown. Check the address',
  EAI_AGAIN: 'The host name cannot be looked up just now',
  EHOSTUNREACH: 'The host cannot be reached',
  ENETUNREACH: 'The network cannot be reached',
  ETIMEDOUT: 'The connection timed out',
  EPROTO: 'The server does not speak TLS on that port. Check the address',
  ERR_TLS_CERT_ALTNAME_INVALID: 'The certificate is for another host. Use the name that it gives',
};

function causeOf(error: unknown): string {
  const { message } = toErrorData(error);
  const code = Object.keys(CAUSES).find((each) => each === errorCode(error) || message.includes(` ${each}`));
  if (code && !(error instanceof RejectionError)) return CAUSES[code]!;
  const isUntrusted = /self.signed certificate|unable to (verify|get local issuer)/.test(message);
  return isUntrusted ? 'The certificate is not trusted. Name its authority\'s file with "ca"' : message;
}

/** One delivery attempt. Any warning or error is a single line with secrets removed. */
export async function deliverOnce(channel: Channel, alert: Alert, abandon?: AbortSignal): Promise<string | undefined> {
  const sentence = (text: string): string => oneLine(channel.secrets.scrub(text), 400).replace(/\.?$/, '.');
  const attempt = new AbortController();
  const stop = (): void => attempt.abort('Kerf was stopped before an answer came');
  const deadline = setTimeout(
    () => attempt.abort(`No answer came in ${ATTEMPT_SECONDS} seconds`),
    ATTEMPT_SECONDS * 1000,
  );
  abandon?.addEventListener('abort', stop);
  try {
    const warning = await channel.send(alert, attempt.signal);
    return warning ? sentence(warning) : undefined;
  } catch (error) {
    const message = sentence(attempt.signal.aborted ? String(attempt.signal.reason) : causeOf(error));
    const { retryAfter } = error as { retryAfter?: number };
    throw error instanceof RejectionError
      ? new RejectionError(message)
      : Object.assign(new Error(message), { retryAfter });
  } finally {
    clearTimeout(deadline);
    abandon?.removeEventListener('abort', stop);
  }
}
