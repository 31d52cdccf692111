import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Launch } from '../../shared/api/launch.ts';
import { ROUTES } from '../../shared/api/serve-routes.ts';
import { toErrorData } from '../../shared/errors.ts';
import { authoriseRequest } from './authorise-request.ts';
import type { PrivateFolder } from './private-folder.ts';
import { receiveUpload, requireFreeSpace } from './receive-upload.ts';
import { HttpError } from './http-error.ts';
import type { SliceDownloads } from './slice-downloads.ts';
import { SECURITY_HEADERS, readWindowFile } from './window-files.ts';

/** What one server answers from. */
export interface Site {
  token: string;
  launch: Launch;
  windowFolder: string;
  folder: PrivateFolder;
  slices: SliceDownloads;
}

function sendJson(response: ServerResponse, status: number, value: unknown): void {
  response.writeHead(status, { 'Content-Type': 'application/json' }).end(JSON.stringify(value));
}

function integerIn(query: URLSearchParams, name: string): number {
  const text = query.get(name) ?? '';
  if (!/^-?\d{1,15}$/.test(text)) throw new HttpError(400, `The parameter "${name}" must be a whole number.`);
  return Number(text);
}

async function sendWindowFile(site: Site, route: string, response: ServerResponse): Promise<void> {
  const file = await readWindowFile(site.windowFolder, route);
  if (!file)
    throw new HttpError(404, route ? 'There is nothing here.' : 'The window is not built. Run `npm run build`.');
  response.writeHead(200, { 'Content-Type': file.contentType, 'Content-Length': file.body.length }).end(file.body);
}

async function dispatch(site: Site, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { route, query } = authoriseRequest(request, site.token);
  if (route === null) return void response.writeHead(308, { Location: `/${site.token}/` }).end();
  const name = query.get('name') ?? '';
  switch (`${request.method} ${route}`) {
    case `GET ${ROUTES.launch}`:
      return sendJson(response, 200, site.launch);
    case `GET ${ROUTES.room}`:
      await requireFreeSpace(site.folder, name, integerIn(query, 'bytes'));
      return sendJson(response, 200, null);
    case `PUT ${ROUTES.upload}`: {
      const modified = new Date(integerIn(query, 'modified'));
      const batch = query.get('batch');
      const folders = query.get('folders')?.split('/').filter(Boolean);
      return sendJson(response, 200, await receiveUpload(request, site.folder, { name, modified, batch, folders }));
    }
    case `POST ${ROUTES.slice}`:
      return sendJson(response, 200, site.slices.reserve(name));
    case `GET ${ROUTES.slice}`:
      return site.slices.send(query.get('id') ?? '', response);
    case `GET ${route}`:
    case `HEAD ${route}`:
      return sendWindowFile(site, route, response);
    default:
      throw new HttpError(405, `${request.method} is not offered here.`);
  }
}

/** Never rejects. A person who opened a wrong address gets plain text, and the window gets the error as data. */
export async function answerRequest(site: Site, request: IncomingMessage, response: ServerResponse): Promise<void> {
  for (const [name, value] of Object.entries(SECURITY_HEADERS)) response.setHeader(name, value);
  try {
    await dispatch(site, request, response);
  } catch (error) {
    if (response.headersSent) return void response.destroy();
    const status = error instanceof HttpError ? error.status : 500;
    const data = toErrorData(error);
    if (!request.headers.accept?.includes('text/html')) return sendJson(response, status, data);
    response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(`${data.message}\n`);
  }
}
