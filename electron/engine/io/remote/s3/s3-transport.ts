// Objects in S3 as files, and their prefixes as folders.
import type { CreateTransport, RemoteEntry, RemoteStat } from '../base/transport.ts';
import { Bucket } from './bucket.ts';
import { folderStat, listPage, readObject, statObject, type ListingPage } from './read-objects.ts';
import { S3Error } from './s3-errors.ts';

/** A page may be empty and yet not be the last. */
async function firstKey(bucket: Bucket, prefix: string): Promise<string | undefined> {
  for (let next: ListingPage['next'] = { 'max-keys': '1' }; next;) {
    const page: ListingPage = await listPage(bucket, prefix, next);
    if (page.entries.length > 0) return page.entries[0]!.name;
    next = page.next;
  }
  return undefined;
}

async function statFolder(bucket: Bucket, prefix: string): Promise<RemoteStat | null> {
  return prefix === '' || (await firstKey(bucket, prefix)) !== undefined ? folderStat(prefix) : null;
}

async function stat(bucket: Bucket, key: string): Promise<RemoteStat | null> {
  if (key === '' || key.endsWith('/')) return statFolder(bucket, key);
  let object: RemoteStat | null;
  try {
    object = await statObject(bucket, key);
  } catch (error) {
    if (!(error instanceof S3Error) || error.code !== 'AccessDenied') throw error;
    // S3 also denies a key that does not exist to those who may list only some prefixes.
    const folder = await statFolder(bucket, `${key}/`).catch(() => Promise.reject(error));
    if (!folder && (await firstKey(bucket, key).catch(() => key)) === key) throw error;
    return folder;
  }
  return object ?? statFolder(bucket, `${key}/`);
}

async function list(bucket: Bucket, folder: string, namePrefix: string): Promise<RemoteEntry[]> {
  const entries: RemoteEntry[] = [];
  for (let next: ListingPage['next'] = { delimiter: '/' }; next;) {
    const page: ListingPage = await listPage(bucket, folder + namePrefix, next);
    // Consoles mark a folder with an empty object of its name.
    for (const entry of page.entries.filter(({ name }) => name !== folder))
      entries.push({ ...entry, name: entry.name.slice(folder.length).replace(/\/$/, '') });
    next = page.next;
  }
  return entries;
}

export const createTransport: CreateTransport = ({ authority }) => {
  let opening: Promise<Bucket> | undefined;
  const bucket = (): Promise<Bucket> => (opening ??= Bucket.open(authority, 'read'));
  return {
    stat: async (path) => stat(await bucket(), path.slice(1)),
    list: async (folder, namePrefix) => list(await bucket(), folder.slice(1), namePrefix),
    read: async (request) => readObject(await bucket(), request.path.slice(1), request),
    close: () => void opening?.then((opened) => opened.close()).catch(() => {}),
  };
};
