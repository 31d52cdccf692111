import { parseXML } from '@aws-sdk/xml-builder';
import { KerfError } from '../../../../../shared/errors.ts';
import { describeStatus, type HttpReply } from '../../network/http-client.ts';

/** The elements of a reply. One that occurs several times is a list. */
export type Elements = Record<string, unknown>;

/** S3 refused a request, and would refuse it again. */
export class S3Error extends KerfError {
  readonly status: number;
  readonly code: string;

  constructor(message: string, status: number, code: string) {
    super('failure', message);
    this.status = status;
    this.code = code;
  }
}

/** Null unless the body is XML with that root. */
export function elementsOf({ body }: HttpReply, root: string): Elements | null {
  try {
    return (parseXML(body.toString()) as Record<string, Elements>)[root] ?? null;
  } catch {
    return null;
  }
}

/** Only the code is ever quoted: the rest of an error may repeat the request, with its session token. */
export const errorCodeOf = (reply: HttpReply): string =>
  /^[\w.]{1,64}$/.exec(String(elementsOf(reply, 'Error')?.Code ?? ''))?.[0] ?? '';

export const describeAnswer = (status: number, code: string): string =>
  `S3 answered ${describeStatus(status)}${code && ` (${code})`}`;

/** The cause and the way out. `origin` is that of the credentials, or null if none were sent. */
export function explainRefusal(status: number, code: string, origin: string | null): string {
  switch (code) {
    case 'NoSuchBucket':
      return 'there is no such bucket. Check its name and the endpoint';
    case 'SignatureDoesNotMatch':
      return `the secret key is wrong. Check the credentials in ${origin}`;
    case 'InvalidAccessKeyId':
      return `the access key is unknown there. Check the endpoint, and the credentials in ${origin}`;
    case 'ExpiredToken':
    case 'InvalidToken':
      return `the session token has expired or is not valid. Renew the credentials in ${origin}`;
    case 'RequestTimeTooSkewed':
      return 'this machine’s clock differs too much from the server’s. Set the clock';
    case 'InvalidObjectState':
      return 'it is archived. Restore it first';
  }
  if (status === 412) return 'another program changed it meanwhile. Try again';
  if (status !== 401 && status !== 403)
    return `${describeAnswer(status, code)}. Check the address, region and endpoint`;
  if (origin !== null) return `access is denied. Check what the credentials in ${origin} may do`;
  return (
    'access is denied, and there are no credentials. Set AWS_PROFILE, or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, ' +
    'or KERF_AWS_METADATA=1 to use this machine’s role'
  );
}
