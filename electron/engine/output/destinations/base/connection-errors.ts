import { errorCode } from '../../../io/system/file-errors.ts';
import { ConfigurationError } from './destination.ts';

const UNKNOWN_ISSUER =
  'its certificate is not signed by an authority that Kerf trusts. Name that authority’s certificate';
const UNKNOWN_HOST = 'there is no host of that name. Check the address';
const NO_TLS = 'it does not speak TLS. Try tcp://';
const BROKEN = 'it broke off the connection. If it expects TLS or a client certificate, use tls:// and give one';

const CERTIFICATE_REASONS: Record<string, string> = {
  DEPTH_ZERO_SELF_SIGNED_CERT: UNKNOWN_ISSUER,
  SELF_SIGNED_CERT_IN_CHAIN: UNKNOWN_ISSUER,
  UNABLE_TO_VERIFY_LEAF_SIGNATURE: UNKNOWN_ISSUER,
  UNABLE_TO_GET_ISSUER_CERT_LOCALLY: UNKNOWN_ISSUER,
  CERT_SIGNATURE_FAILURE: UNKNOWN_ISSUER,
  CERT_HAS_EXPIRED: 'its certificate has expired. Renew it',
  ERR_TLS_CERT_ALTNAME_INVALID: 'its certificate is for another name. Use a name or address that the certificate lists',
};

const REASONS: Record<string, string> = {
  ...CERTIFICATE_REASONS,
  ECONNREFUSED: 'nothing listens there. Start the receiver, or check the port',
  ECONNRESET: BROKEN,
  EPIPE: BROKEN,
  ENOTCONN: BROKEN,
  ENOTFOUND: UNKNOWN_HOST,
  EAI_AGAIN: 'its name could not be looked up. Check the address and the network',
  EHOSTUNREACH: 'the host cannot be reached. Check the network',
  ENETUNREACH: 'the host cannot be reached. Check the network',
  ERR_SSL_WRONG_VERSION_NUMBER: NO_TLS,
  EPROTO: NO_TLS,
  ETIMEDOUT: 'it did not answer. Check the address and the network',
  ERR_SSL_TLSV13_ALERT_CERTIFICATE_REQUIRED: 'it wants a client certificate. Give one, with its key',
  ERR_SSL_TLSV1_ALERT_UNKNOWN_CA: 'it does not trust the client certificate. Give one that its authority signed',
};

/** Client libraries wrap Node's errors. */
function knownCodeOf(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  const code = errorCode(error) ?? '';
  return Object.hasOwn(REASONS, code) ? code : knownCodeOf(error.cause);
}

/** One of Node's network and TLS errors, with a message that gives the cause and the remedy. Others stay as they are. */
export function explainConnectionError(error: unknown, url: string): unknown {
  const code = knownCodeOf(error);
  if (code === undefined) {
    const { reason } = error as { reason?: unknown };
    return typeof reason === 'string' ? new Error(reason) : error;
  }
  const isSyslog = /^(udp|tcp|tls):/.test(url);
  const reason = isSyslog
    ? REASONS[code]!
    : REASONS[code]!.replace('tls://', 'its scheme for TLS').replace('tcp://', 'its plain scheme');
  return Object.hasOwn(CERTIFICATE_REASONS, code) ? new ConfigurationError(reason) : new Error(reason);
}
