// A browser does not expose paths, so dropped files are uploaded, and folders file by file.
import type { CallOptions } from '../../../../shared/api/client.ts';
import { isCancelled, KerfError } from '../../../../shared/errors.ts';
import { host } from '../../../platform/engine/connection.ts';
import { reportError } from '../../../platform/stores/notices.ts';
import { splitPath } from '../../../ui/text/split-path.ts';
import { writeCount } from '../../../ui/text/write-number.ts';

export interface Dropped {
  file: File;
  /** Set for a folder. */
  folder?: FileSystemDirectoryEntry;
}

/** `folders` is the path from the dropped item down to the file. */
type Leaf = { file: File; folders: string[] };

const MAX_FILES = 2000;

/** `readEntries` returns a folder's entries in batches, and an empty batch at the end. */
async function* entriesOf(folder: FileSystemDirectoryEntry): AsyncGenerator<FileSystemEntry> {
  const reader = folder.createReader();
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return;
    yield* batch;
  }
}

async function collect(entry: FileSystemEntry, folders: string[], into: Leaf[]): Promise<void> {
  try {
    if (entry.isFile) {
      const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
      return void into.push({ file, folders });
    }
    for await (const inner of entriesOf(entry as FileSystemDirectoryEntry)) {
      if (into.length > MAX_FILES) return;
      if (!inner.name.startsWith('.')) await collect(inner, [...folders, entry.name], into);
    }
  } catch {
    reportError(new KerfError('failure', `The browser cannot read ${entry.fullPath.slice(1)}, so it is left out.`));
  }
}

async function leavesOf({ file, folder }: Dropped): Promise<Leaf[]> {
  if (!folder || host.pickPaths) return [{ file, folders: [] }];
  const leaves: Leaf[] = [];
  await collect(folder, [], leaves);
  if (leaves.length === 0) throw new KerfError('failure', `The folder ${folder.name} contains no readable files.`);
  if (leaves.length <= MAX_FILES) return leaves;
  throw new KerfError(
    'failure',
    `${folder.name} holds more than ${writeCount(MAX_FILES)} files, too many to upload. Drop an archive of it, or use Open.`,
  );
}

const ancestorOf = (path: string, levels: number): string =>
  levels === 0 ? path : ancestorOf(splitPath(path).folder.slice(0, -1), levels - 1);

/** Returns a path for each dropped item. A file that cannot be read is reported and skipped. */
export async function pathsOfDropped(dropped: Dropped[], { signal, onProgress }: CallOptions): Promise<string[]> {
  const leaves = (await Promise.all(dropped.map(leavesOf))).flat();
  const total = leaves.reduce((sum, { file }) => sum + file.size, 0) || 1;
  // Files share one upload folder, as a rotation set requires, unless two of them have the same name.
  const batch = new Set(dropped.map(({ file }) => file.name)).size === dropped.length ? crypto.randomUUID() : null;
  const paths = new Set<string>();
  let sent = 0;
  for (const { file, folders } of leaves) {
    const report = ({ done }: { done: number }): void => onProgress?.({ done: (sent + done * file.size) / total });
    try {
      const uploadLocation = batch === null ? undefined : { batch, folders };
      const path = await host.pathOfFile(file, { signal, onProgress: report }, uploadLocation);
      paths.add(ancestorOf(path, uploadLocation ? folders.length : 0));
    } catch (error) {
      if (isCancelled(error)) throw error;
      reportError(error);
    }
    sent += file.size;
  }
  return [...paths];
}
