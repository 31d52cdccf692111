import type { RemoteEntry, RemoteStat } from '../base/transport.ts';
import { PARTIAL_CONTENT, RANGE_NOT_SATISFIABLE, contentRangeOf, rangeHeader } from '../http/content-range.ts';
import type { Bucket } from './bucket.ts';
import { S3Error, elementsOf, type Elements } from './s3-errors.ts';

export interface ListingPage {
  /** Each is named by its whole key, and a folder's ends with a slash. */
  entries: RemoteEntry[];
  /** The query that gives the next page. */
  next: Record<string, string> | null;
}

const NOTHING = new Uint8Array();

const listOf = (elements: unknown): Record<string, string>[] => [elements ?? []].flat() as Record<string, string>[];

/** Some servers quote an ETag in one kind of reply and not in another. */
const versionOf = (etag: string | undefined): string | undefined => etag?.replace(/^W\/|"/g, '');

/** A header has only whole seconds, and must agree with a listing. */
const modifiedOf = (text = ''): number => Math.floor(Date.parse(text) / 1000) * 1000 || 0;

const isMissing = (error: unknown): boolean =>
  error instanceof S3Error && error.status === 404 && error.code !== 'NoSuchBucket';

export const folderStat = (prefix: string): RemoteStat => ({ kind: 'folder', size: 0, modified: 0, identity: prefix });

/** Null if there is no such object. */
export async function statObject(bucket: Bucket, key: string, signal?: AbortSignal): Promise<RemoteStat | null> {
  try {
    // A refusal of HEAD has no body, and so no reason. But an empty object has no range.
    const { headers } = await bucket
      .send({ method: 'GET', key, headers: { range: rangeHeader(0, 1) }, maxReplyBytes: 2, signal })
      .catch((error: unknown) => {
        if (!(error instanceof S3Error && error.status === RANGE_NOT_SATISFIABLE)) throw error;
        return bucket.send({ method: 'HEAD', key, signal });
      });
    const size = contentRangeOf(headers)?.size ?? Number(headers['content-length']);
    if (Number.isNaN(size)) throw bucket.failure(key, 'the server does not give its size. Download it, and open that');
    const modified = modifiedOf(headers['last-modified']);
    return { kind: 'file', size, modified, identity: key, version: versionOf(headers.etag) };
  } catch (error) {
    if (isMissing(error)) return null;
    throw error;
  }
}

/** No bytes if the object is gone or has another version. */
export async function readObject(
  bucket: Bucket,
  key: string,
  { offset, length, version }: { offset: number; length: number; version: string | undefined },
  signal?: AbortSignal,
): Promise<Uint8Array> {
  try {
    const range = rangeHeader(offset, length);
    const { status, headers, body } = await bucket.send({
      method: 'GET',
      key,
      headers: { range },
      maxReplyBytes: length + 1,
      signal,
    });
    if (versionOf(headers.etag) !== version) return NOTHING;
    const start = status === PARTIAL_CONTENT ? contentRangeOf(headers)?.offset : 0;
    if (start !== offset)
      throw bucket.failure(key, 'the server does not send ranges of it. Download it, and open that');
    return body.subarray(0, length);
  } catch (error) {
    if (isMissing(error) || (error instanceof S3Error && error.status === RANGE_NOT_SATISFIABLE)) return NOTHING;
    throw error;
  }
}

function entriesOf(result: Elements): RemoteEntry[] {
  // A server that does not say so has not encoded the keys.
  const decode = (text = ''): string =>
    result.EncodingType === 'url' ? decodeURIComponent(text.replaceAll('+', ' ')) : text;
  const objects = listOf(result.Contents).map(({ Key, Size, LastModified, ETag }): RemoteEntry => {
    const name = decode(Key);
    const modified = modifiedOf(LastModified);
    return { kind: 'file', name, size: Number(Size), modified, identity: name, version: versionOf(ETag) };
  });
  const prefixes = listOf(result.CommonPrefixes).map(({ Prefix }) => decode(Prefix));
  return [...objects, ...prefixes.map((name) => ({ ...folderStat(name), name }))];
}

export async function listPage(bucket: Bucket, prefix: string, more: Record<string, string>): Promise<ListingPage> {
  // XML cannot hold every character that a key can.
  const query = { 'list-type': '2', 'encoding-type': 'url', prefix, ...more };
  const result = elementsOf(await bucket.send({ method: 'GET', key: '', query }), 'ListBucketResult');
  if (!result) throw bucket.failure(prefix, 'the answer is not a listing. Check that the endpoint is S3');
  if (result.IsTruncated !== 'true') return { entries: entriesOf(result), next: null };
  const token = result.NextContinuationToken;
  if (typeof token !== 'string' || token === '' || token === more['continuation-token'])
    throw bucket.failure(prefix, 'the server gives only a part of its listing. Name a longer prefix');
  return { entries: entriesOf(result), next: { ...more, 'continuation-token': token } };
}
