import { KerfError } from '../../../../../shared/errors.ts';
import { errorCode } from '../../system/file-errors.ts';
import { DisconnectedError, UnreachableError } from '../base/transport.ts';

const UNREACHABLE = 'the host cannot be reached. Check the network';

const PASSING_CAUSES: Record<string, string> = {
  ECONNREFUSED: 'the connection was refused. Check that the server runs, and its port',
  ENOTFOUND: 'there is no host of that name. Check the address',
  EAI_AGAIN: 'its name could not be looked up. Check the address and the network',
  EHOSTUNREACH: UNREACHABLE,
  ENETUNREACH: UNREACHABLE,
  ETIMEDOUT: 'it did not answer. Check the address and the network',
};

const BROKEN = ['ECONNRESET', 'EPIPE', 'ERR_STREAM_PREMATURE_CLOSE'];

/** A cause that trying again does not remove. */
function lastingCauseOf(code: string, authorityVariable: string): string | null {
  if (/SELF_SIGNED|^UNABLE_TO_(VERIFY|GET_ISSUER)|^CERT_SIGNATURE_FAILURE/.test(code))
    return `its certificate is not trusted. Set ${authorityVariable} to the certificate of the authority that signed it`;
  if (code === 'CERT_HAS_EXPIRED') return 'its certificate has expired. Have it renewed';
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') return 'its certificate is for another name. Use a name that it lists';
  if (code === 'EPROTO' || code === 'ERR_SSL_WRONG_VERSION_NUMBER') return 'it does not speak TLS. Try http://';
  return code.startsWith('HPE_') ? 'its answer is not HTTP. Check the port, or try https://' : null;
}

/** Explains why a request got no whole reply. `failed` begins the message, as in "Cannot read a.log". */
export function describeRequestError(
  error: unknown,
  failed: string,
  authorityVariable = 'NODE_EXTRA_CA_CERTS',
): KerfError {
  if (error instanceof KerfError) return error;
  const code = errorCode(error) ?? '';
  if (BROKEN.includes(code))
    return new DisconnectedError(`${failed}: the connection broke off. Check the server and the network.`);
  const lasting = lastingCauseOf(code, authorityVariable);
  if (lasting) return new KerfError('failure', `${failed}: ${lasting}.`);
  return new UnreachableError(`${failed}: ${PASSING_CAUSES[code] ?? (error as Error).message}.`);
}
