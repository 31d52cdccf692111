// The addresses of logs on other machines. Each scheme has a transport in electron/engine/io/remote/thread/transports.ts.

/** `hasGlobs`: wildcards in the path are expanded. Without it, what follows a `?` is a query, which may hold a secret. */
export const REMOTE_SCHEMES = {
  ssh: { hasGlobs: true },
  'ssh+sudo': { hasGlobs: true },
} satisfies Record<string, { hasGlobs: boolean }>;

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

/** Null for anything else, such as a local path. */
export function parseRemoteAddress(text: string): RemoteAddress | null {
  const [, scheme = '', authority = '', path] = /^([a-z][a-z\d+]*):\/\/([^/]*)(.*)$/s.exec(text) ?? [];
  return Object.hasOwn(REMOTE_SCHEMES, scheme)
    ? { scheme: scheme as RemoteScheme, authority, path: path || '/' }
    : null;
}

export const isRemoteAddress = (text: string): boolean => parseRemoteAddress(text) !== null;

/** The host and port, without the user. */
export const hostNameOf = ({ authority }: RemoteHost): string => authority.slice(authority.lastIndexOf('@') + 1);

/** The address for names and messages: without a password or a query. */
export function describeAddress({ scheme, authority, path }: RemoteAddress): string {
  const shownPath = REMOTE_SCHEMES[scheme].hasGlobs ? path : path.replace(/[?#].*/s, '');
  return `${scheme}://${authority.replace(/^([^:@]*):.*@/s, '$1@')}${shownPath}`;
}
