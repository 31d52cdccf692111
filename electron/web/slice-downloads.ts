import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { rm, stat } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { basename, dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { ReservedSlice } from '../../shared/api/serve-routes.ts';
import type { PrivateFolder } from './private-folder.ts';
import { HttpError } from './http-error.ts';

/** RFC 8187 leaves fewer characters as they are than `encodeURIComponent` does. */
function attachment(name: string): string {
  const encoded = encodeURIComponent(name).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return `attachment; filename*=UTF-8''${encoded}`;
}

/** The slices on their way from the engine to a browser. Only a reserved path can be downloaded, and only once. */
export class SliceDownloads {
  readonly #folder: PrivateFolder;
  readonly #paths = new Map<string, string>();

  constructor(folder: PrivateFolder) {
    this.#folder = folder;
  }

  reserve(name: string): ReservedSlice {
    const id = randomUUID();
    const path = this.#folder.newPath(name);
    this.#paths.set(id, path);
    return { id, path, name: basename(path) };
  }

  /** Removes the slice afterwards, also when the browser gives up halfway. */
  async send(id: string, response: ServerResponse): Promise<void> {
    const path = this.#paths.get(id);
    const stats = path === undefined ? null : await stat(path).catch(() => null);
    if (path === undefined || !stats) throw new HttpError(404, 'This slice is no longer here. Save it again.');
    this.#paths.delete(id);
    try {
      response.writeHead(200, {
        'Content-Type': 'application/octet-stream',
        'Content-Length': stats.size,
        'Content-Disposition': attachment(basename(path)),
      });
      await pipeline(createReadStream(path, { highWaterMark: 1 << 20 }), response);
    } finally {
      await rm(dirname(path), { recursive: true, force: true });
    }
  }
}
