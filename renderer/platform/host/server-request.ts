import type { CallOptions } from '../../../shared/api/client.ts';
import { cancelledError, fromErrorData, KerfError, type ErrorData } from '../../../shared/errors.ts';

export interface ServerRequest extends CallOptions {
  query?: Record<string, string>;
  file?: File;
}

export const unreachable = (): KerfError =>
  new KerfError('failure', '`kerf serve` does not answer. Check that it is running, and open the address it printed.');

/** The page's own address holds the token, so addresses relative to it carry the token too. */
export function serverUrl(route: string, query: Record<string, string> = {}): URL {
  const url = new URL(route, location.href);
  url.search = new URLSearchParams(query).toString();
  return url;
}

/** Uses XMLHttpRequest, which streams a file from disk and reports how far it is; `fetch` reports nothing. */
export function requestServer<Reply>(
  method: string,
  route: string,
  { query, file, signal, onProgress }: ServerRequest = {},
): Promise<Reply> {
  if (signal?.aborted) return Promise.reject(cancelledError());
  const request = new XMLHttpRequest();
  const abort = (): void => request.abort();
  signal?.addEventListener('abort', abort);
  return new Promise<Reply>((resolve, reject) => {
    request.open(method, serverUrl(route, query));
    request.responseType = 'json';
    request.upload.addEventListener('progress', ({ loaded, total }) => onProgress?.({ done: loaded / (total || 1) }));
    request.addEventListener('abort', () => reject(cancelledError()));
    request.addEventListener('error', () => reject(unreachable()));
    request.addEventListener('load', () => {
      if (request.status === 200) resolve(request.response as Reply);
      else reject(request.response ? fromErrorData(request.response as ErrorData) : unreachable());
    });
    request.send(file);
  }).finally(() => signal?.removeEventListener('abort', abort));
}
