// The kinds of location that the Open dialog offers, and how a typed address drives its list.
import { isContainerAddress } from '../../../../shared/source/container-address.ts';
import { isAddress } from '../../../../shared/source/source-address.ts';
import { splitPath } from '../../../ui/text/split-path.ts';

export interface Place {
  title: string;
  /** How its addresses begin; the first is offered. Empty for local paths. */
  schemes: string[];
  /** Shown while only the scheme is typed and nothing is listed. */
  hint: string;
}

export const LOCAL: Place = { title: 'Files', schemes: [], hint: '' };

export const PLACES: Place[] = [
  LOCAL,
  {
    title: 'SSH',
    schemes: ['ssh', 'ssh+sudo'],
    hint: 'Type a host and a slash, such as user@host:22/, to list its folders.',
  },
  { title: 'S3', schemes: ['s3'], hint: 'Type a bucket and a slash to list its objects.' },
  { title: 'HTTP', schemes: ['https', 'http'], hint: 'Type or paste the address of a file.' },
  { title: 'ClickHouse', schemes: ['clickhouse', 'clickhouse+https'], hint: 'Type user@host:8123/database.table.' },
  { title: 'Docker', schemes: ['docker'], hint: 'No container matches.' },
  { title: 'Kubernetes', schemes: ['k8s'], hint: 'Type a namespace and a slash to list its pods.' },
  {
    title: 'ClickHouse',
    schemes: ['clickhouse', 'clickhouse+https'],
    hint: 'Type a host and a table, such as localhost:8123/default.logs.',
  },
];

export const placeOf = (text: string): Place | undefined =>
  isAddress(text) ? PLACES.find(({ schemes }) => schemes.includes(text.slice(0, text.indexOf(':')))) : LOCAL;

/** The options of a container's address may hold slashes, and a backslash is no separator in any address. */
export function splitTyped(text: string): { folder: string; name: string; query: string } {
  if (!isAddress(text)) return { ...splitPath(text), query: '' };
  const [, path = text, query = ''] = isContainerAddress(text) ? /^([^?]*)(.*)$/s.exec(text)! : [];
  // A namespace that has options is complete.
  if (query !== '' && /^k8s:\/\/[^/]+$/.test(path)) return { folder: `${path}/`, name: '', query };
  const cut = path.lastIndexOf('/') + 1;
  return { folder: path.slice(0, cut), name: path.slice(cut), query };
}

/** Adds the options that have a value. */
export function withOptions(address: string, options: Record<string, string>): string {
  const pairs = Object.entries(options).flatMap(([key, value]) =>
    value.trim() === '' ? [] : `${key}=${value.trim().replace(/[%&]/g, encodeURIComponent)}`,
  );
  return pairs.length === 0 ? address : `${address}${address.includes('?') ? '&' : '?'}${pairs.join('&')}`;
}

/** The scheme and host, once a slash has ended the host. */
const originOf = (text: string): string | undefined =>
  isContainerAddress(text) ? undefined : /^[a-z][a-z\d+]+:\/\/[^/]+\//.exec(text)?.[0];

/**
 * Whether an edit leaves a host's name that may be half typed, and so must not be connected to. Only typing its closing
 * slash, or pasting, says that it is complete.
 */
export function isHostUnfinished(before: string, after: string, wasUnfinished: boolean): boolean {
  const origin = originOf(after);
  if (origin === undefined) return false;
  if (origin === originOf(before)) return wasUnfinished;
  const [earlier, path] = [originOf(before), after.slice(origin.length)];
  if (earlier !== undefined) return before.slice(earlier.length) === path;
  // The host of `ssh:///var/log/` has just got its first letter.
  return before.endsWith(`:///${path}`);
}

/** A recent path in two parts. An address that ends in options or a slash has no telling last name, so it stays whole. */
export function describePath(path: string): { folder: string; name: string } {
  const { folder, name, query } = splitTyped(path);
  return name === '' || query !== '' ? { folder: '', name: path } : { folder, name };
}
