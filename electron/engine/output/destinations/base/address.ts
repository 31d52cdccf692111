import { KerfError } from '../../../../../shared/errors.ts';
import { withoutSecrets } from '../../../../../shared/text/address-secrets.ts';

export interface AddressSyntax {
  /** A whole address, for error messages. */
  example: string;
  port: number;
  /** By default the same as `port`. */
  tlsPort?: number;
  /** Schemes that mean TLS, besides those that end in `+https` or `+tls`. */
  tlsSchemes?: readonly string[];
  /** The names that may follow `?`. Any other is an error, so that a misspelt one is not ignored. */
  parameters?: readonly string[] | 'any';
}

export interface DestinationAddress {
  scheme: string;
  usesTls: boolean;
  /** An IPv6 address has no brackets here. */
  host: string;
  port: number;
  /** These three are decoded, and empty if absent. The path has no leading slash. */
  user: string;
  password: string;
  path: string;
  parameters: URLSearchParams;
  /** As parsed, with its secrets. */
  url: URL;
  /** Without login and parameters, and with an explicit port. */
  shown: string;
}

export const addressError = (text: string, problem: string, example: string): KerfError =>
  new KerfError('usage', `Cannot send to "${withoutSecrets(text)}": ${problem}. Write it like ${example}.`);

/** Reads `scheme://[user[:password]@]host[:port][/path][?name=value]`. */
export function readAddress(text: string, syntax: AddressSyntax): DestinationAddress {
  const { example, tlsSchemes = [], parameters = [] } = syntax;
  const fail = (problem: string): never => {
    throw addressError(text, problem, example);
  };
  const decode = (part: string): string => {
    try {
      return decodeURIComponent(part);
    } catch {
      return fail('a % in it starts no escape, and must be written as %25');
    }
  };
  const url = URL.canParse(text) ? new URL(text) : null;
  // An unescaped delimiter in a password would make part of it the host or the path, which messages show.
  if (/^[^/]*\/\/[^/?#@]*:[^/?#@]*[/?#].*@/.test(text) && (!url || /@[\w.[-]/.test(url.pathname + url.hash)))
    fail('a / ? or # in a password must be percent-encoded, and so must an @ in a path');
  if (!url || url.hostname === '' || url.port === '0') return fail('it has no valid host and port');
  if (url.hash !== '') fail('a # in it must be written as %23');
  if (parameters !== 'any' && [...url.searchParams.keys()].some((name) => !parameters.includes(name)))
    fail(parameters.length === 0 ? 'it takes no parameters' : `its only parameters are ${parameters.join(', ')}`);

  const scheme = url.protocol.slice(0, -1);
  const usesTls = /\+(https|tls)$/.test(scheme) || tlsSchemes.includes(scheme);
  const port = Number(url.port || (usesTls ? (syntax.tlsPort ?? syntax.port) : syntax.port));
  return {
    scheme,
    usesTls,
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port,
    user: decode(url.username),
    password: decode(url.password),
    path: decode(url.pathname.slice(1)),
    parameters: url.searchParams,
    url,
    shown: `${scheme}://${url.hostname}:${port}${url.pathname.replace(/\/$/, '')}`,
  };
}
