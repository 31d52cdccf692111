import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { HttpError } from './http-error.ts';

/** Any port will do: through `ssh -L` the browser names the tunnel's port, not ours. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;

const TOKEN_ROUTE_QUERY = /^\/([^/?]*)(?:\/([^?]*))?(?:\?(.*))?$/;

export interface AuthorisedRequest {
  /** What follows `/TOKEN/`; null when the address stops short of that slash. */
  route: string | null;
  query: URLSearchParams;
}

/** Hexadecimal, so that a terminal takes the whole address for a link. */
export const createToken = (): string => randomBytes(20).toString('hex');

/** Digests are of one length, so comparing them takes the same time whatever was offered. */
const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/**
 * The one check that every request and socket passes, or else gets an `HttpError`. The token leads the path and is never
 * put in a cookie: browsers send cookies to every port of a host, which would leak it to other users' servers.
 */
export function authoriseRequest({ headers, url = '' }: IncomingMessage, token: string): AuthorisedRequest {
  const { host = '', origin } = headers;
  if (!LOOPBACK_HOST.test(host)) {
    throw new HttpError(403, 'Kerf answers only to 127.0.0.1 and localhost. From another machine, use ssh -L.');
  }
  if (origin !== undefined && origin.toLowerCase() !== `http://${host.toLowerCase()}`) {
    throw new HttpError(403, 'Kerf answers only to its own page.');
  }
  const [, offered = '', route = null, query] = TOKEN_ROUTE_QUERY.exec(url) ?? [];
  if (!timingSafeEqual(digest(offered), digest(token))) {
    throw new HttpError(403, 'This address lacks the right token. Open the whole address that `kerf serve` printed.');
  }
  return { route, query: new URLSearchParams(query) };
}
