// The addresses of logs on other machines. Each scheme has a transport in electron/engine/io/remote/thread/transports.ts.
import { isTableAddress } from './table-address.ts';

interface SchemeTraits {
  /** Wildcards in the path are expanded. Without it, the address is a URL, whose login and query may hold secrets. */
  hasGlobs: boolean;
  /** Requests share no connection, so a failure of one says nothing of the others. Each has its own timeout and retries. */
  isStateless?: boolean;
  /** The pause between looks for changes, where each is a request that is logged or billed. */
  pollMilliseconds?: number;
}

export const REMOTE_SCHEMES = {
  ssh: { hasGlobs: true },
  'ssh+sudo': { hasGlobs: true },
  http: { hasGlobs: false, isStateless: true, pollMilliseconds: 1000 },
  https: { hasGlobs: false, isStateless: true, pollMilliseconds: 1000 },
  s3: { hasGlobs: true, isStateless: true, pollMilliseconds: 2000 },
} satisfies Record<string, SchemeTraits>;

export type RemoteScheme = keyof typeof REMOTE_SCHEMES;

/** One machine or bucket. All its sources share a connection. */
export interface RemoteHost {
  scheme: RemoteScheme;
  /** `[user@]host[:port]`, as it was typed. */
  authority: string;
}

export interface RemoteAddress extends RemoteHost {
  /** As it was typed, from its first slash. */
  path: string;
}

export const traitsOf = ({ scheme }: RemoteHost): SchemeTraits => REMOTE_SCHEMES[scheme];

/** A colon that no port follows begins a password, which must be known as one even if it holds a `/`, `?` or `#`. */
const URL_AUTHORITY = /^(?:[^:/?#[]*:(?!\d*(?:[/?#]|$))[^@]*@)?[^/?#]*/;

/** Null for anything else, such as a local path. */
export function parseRemoteAddress(text: string): RemoteAddress | null {
  const [, name = '', rest = ''] = /^([a-z][a-z\d+]*):\/\/(.*)$/s.exec(text) ?? [];
  if (!Object.hasOwn(REMOTE_SCHEMES, name)) return null;
  const scheme = name as RemoteScheme;
  const [authority] = (scheme.startsWith('ssh') ? /^[^/]*/ : URL_AUTHORITY).exec(rest)!;
  return { scheme, authority, path: rest.slice(authority.length).replace(/^(?!\/)/, '/') };
}

/** Also true for a table, which is on another machine too but is not read by bytes. */
export const isRemoteAddress = (text: string): boolean => parseRemoteAddress(text) !== null || isTableAddress(text);

/** The host and port, without the user. */
export const hostNameOf = ({ authority }: RemoteHost): string => authority.slice(authority.lastIndexOf('@') + 1);

/** The path without a URL's query. */
export const shownPathOf = (address: RemoteAddress): string =>
  traitsOf(address).hasGlobs ? address.path : address.path.replace(/[?#].*/s, '');

/** The address for names and messages: without a password or a query. A URL's user may be a token, so it goes too. */
export function describeAddress(address: RemoteAddress): string {
  const { scheme, authority } = address;
  const shown = scheme.startsWith('ssh') ? authority.replace(/^([^:@]*):.*@/s, '$1@') : hostNameOf(address);
  return `${scheme}://${shown}${shownPathOf(address)}`;
}

/** Stands for a login or query that was not stored. Without it, the rest could be taken for the whole address. */
export const OMITTED = '…';

/** A login or query whose values all come from the environment holds no secret itself. */
const LOGIN_OF_VARIABLES = /^(?:[^:]*:)?\$\{\w+\}$/;
const QUERY_OF_VARIABLES = /^(?:(?:[^=&]*=)?\$\{\w+\}(?:&|$))*$/;

/** A source as it may be stored or displayed. Only a URL with a login or a query changes. */
export function storableSource(text: string): string {
  const address = parseRemoteAddress(text);
  if (!address || address.scheme.startsWith('ssh')) return text;
  const host = hostNameOf(address);
  const path = shownPathOf(address);
  const login = address.authority.slice(0, -host.length - 1);
  const query = address.path.slice(path.length + 1);
  const keepsLogin = login === '' || LOGIN_OF_VARIABLES.test(login);
  const keepsQuery = QUERY_OF_VARIABLES.test(query);
  if (keepsLogin && keepsQuery) return text;
  const authority = keepsLogin ? address.authority : `${OMITTED}@${host}`;
  return `${address.scheme}://${authority}${keepsQuery ? address.path : `${path}?${OMITTED}`}`;
}
