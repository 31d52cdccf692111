import type { CallOptions } from '../../../shared/api/client.ts';
import type { Launch } from '../../../shared/api/launch.ts';
import type { ChannelToEngine, EngineMessage } from '../../../shared/api/protocol.ts';
import { ROUTES, type ReservedSlice } from '../../../shared/api/serve-routes.ts';
import { KerfError } from '../../../shared/errors.ts';
import type { Host, SaveTarget, UploadLocation } from './host.ts';
import { createMailbox } from './mailbox.ts';
import { requestServer, serverUrl, unreachable } from './server-request.ts';
import { webNotifier } from './web-notifier.ts';

function openSocket(): Promise<ChannelToEngine> {
  const socket = new WebSocket(serverUrl(ROUTES.socket).href.replace(/^http/, 'ws'));
  const closed = new Promise((resolve) => socket.addEventListener('close', resolve));
  const channel: ChannelToEngine = {
    send: (message) => socket.send(JSON.stringify(message)),
    listen(onMessage, onClose) {
      socket.addEventListener('message', ({ data }) => onMessage(JSON.parse(data) as EngineMessage));
      void closed.then(onClose);
    },
    close: () => socket.close(),
  };
  return new Promise((resolve, reject) => {
    socket.addEventListener('open', () => resolve(channel));
    void closed.then(() => reject(unreachable()));
  });
}

/** Null where the browser can no longer read the file: it is a folder, or has changed since it was dropped. */
const readFirstByte = (file: File): Promise<ArrayBuffer | null> =>
  file
    .slice(0, 1)
    .arrayBuffer()
    .catch(() => null);

async function upload(file: File, options: CallOptions, uploadLocation?: UploadLocation): Promise<string> {
  const { name } = file;
  // Check for disk space first, because a browser shows no reply until it has sent the whole file.
  await requestServer('GET', ROUTES.room, { query: { name, bytes: String(file.size) }, signal: options.signal });
  try {
    const query = {
      name,
      modified: String(file.lastModified),
      ...(uploadLocation && { batch: uploadLocation.batch, folders: uploadLocation.folders.join('/') }),
    };
    return await requestServer<string>('PUT', ROUTES.upload, { query, file, ...options });
  } catch (error) {
    if (options.signal?.aborted || (await readFirstByte(file))) throw error;
    throw new KerfError(
      'failure',
      `The browser cannot read ${name}: it is a folder, is protected, or is still being written. Use Open instead.`,
    );
  }
}

async function reserveDownload(suggestedName: string): Promise<SaveTarget> {
  const { id, path, name } = await requestServer<ReservedSlice>('POST', ROUTES.slice, {
    query: { name: suggestedName },
  });
  return {
    path,
    label: name,
    async deliver() {
      const link = document.createElement('a');
      link.href = serverUrl(ROUTES.slice, { id }).href;
      link.download = name;
      link.click();
    },
  };
}

export async function connectBrowserHost(): Promise<Host> {
  const [channel, launch] = await Promise.all([openSocket(), requestServer<Launch>('GET', ROUTES.launch)]);
  const launches = createMailbox<Launch>();
  if (launch.paths.length > 0) launches.post(launch);
  return {
    channel,
    notifier: webNotifier(() => window.focus()),
    pickPaths: null,
    pathOfFile: upload,
    chooseSaveTarget: reserveDownload,
    onLaunch: launches.listen,
    // A browser has no menu of ours.
    onCommand: () => {},
  };
}
