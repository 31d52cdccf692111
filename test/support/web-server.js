// A web server on loopback, and commands that run while it answers.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { KERF } from './command.js';

export const etagOf = (content) => `"${createHash('md5').update(content).digest('hex')}"`;

/** Answers as a static server does, with the range that was asked for. */
export function sendFile(request, response, content, { takesRanges = true, headers = { etag: etagOf(content) } } = {}) {
  const bytes = Buffer.from(content);
  const [, from, to] = (takesRanges && /^bytes=(\d+)-(\d+)$/.exec(request.headers.range)) || [];
  if (from === undefined) return response.writeHead(200, { 'content-length': bytes.length, ...headers }).end(bytes);
  if (Number(from) >= bytes.length)
    return response.writeHead(416, { 'content-range': `bytes */${bytes.length}` }).end();
  const part = bytes.subarray(Number(from), Number(to) + 1);
  const range = `bytes ${from}-${Number(from) + part.length - 1}/${bytes.length}`;
  return response.writeHead(206, { 'content-length': part.length, 'content-range': range, ...headers }).end(part);
}

/** `cleanUp` is given the function that stops the server. */
export async function startWebServer(cleanUp, answer, { create = createServer, scheme = 'http' } = {}) {
  const requests = [];
  const sockets = [];
  const server = create((request, response) => {
    requests.push(request);
    answer(request, response);
  });
  server.on('connection', (socket) => sockets.push(socket));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => void (server.close(), sockets.forEach((socket) => socket.destroy()));
  cleanUp(close);
  const host = `127.0.0.1:${server.address().port}`;
  const sentBytes = () => sockets.reduce((sum, socket) => sum + socket.bytesWritten, 0);
  return { server, host, url: `${scheme}://${host}`, requests, sentBytes, close };
}

/** The variables that could lead a request, or a search for credentials, away from the test's own servers. */
export const OUTSIDE_VARIABLES = Object.keys(process.env).filter((name) => /^(KERF_)?AWS_|_proxy$/i.test(name));

/** Starts the built command with the scratch folder as its home. `ended` gives its status and output. */
export function startCommand(cleanUp, box, args, variables = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !OUTSIDE_VARIABLES.includes(name));
  const env = { ...Object.fromEntries(inherited), HOME: box.folder, ...variables };
  const child = spawn(process.execPath, [KERF, ...args], { cwd: box.folder, env, stdio: ['ignore', 'pipe', 'pipe'] });
  const running = { child, stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (running[name] += text));
  running.ended = once(child, 'close').then(([status]) => ({ status, stdout: running.stdout, stderr: running.stderr }));
  cleanUp(() => (child.kill('SIGKILL'), running.ended.then(() => {})));
  return running;
}

/** A line for each second from `first` on. */
export function timedLines(count, { first = 0, text = 'request served' } = {}) {
  const line = (second) => `${new Date(Date.UTC(2026, 2, 1, 0, 0, second)).toISOString()} INFO ${text} n=${second}\n`;
  return Array.from({ length: count }, (_, index) => line(first + index)).join('');
}
