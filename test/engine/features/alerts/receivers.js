// What alerts are sent to. Each listens on a loopback port of its own, for one test.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer as createHttp } from 'node:http';
import { createServer as createHttps } from 'node:https';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const lacksOpenssl = spawnSync('openssl', ['version']).status !== 0;

/** Debian's packages are for its own Python, which need not be the first on the path. */
export const pythonWithSmtp = ['/usr/bin/python3', 'python3'].find(
  (python) => spawnSync(python, ['-c', 'import aiosmtpd']).status === 0,
);

export function makeCertificate(box) {
  const [cert, key] = [box.path('cert.pem'), box.path('key.pem')];
  const args =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...args.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
  return { cert, key };
}

/** `answer` gets the reply and the number of the request, from 1. */
export async function webhookServer(answer = (reply) => reply.end(), certificate) {
  const posts = [];
  async function receive(request, reply) {
    posts.push({
      url: request.url,
      headers: request.headers,
      body: JSON.parse(Buffer.concat(await request.toArray())),
    });
    answer(reply, posts.length);
  }
  const server = certificate
    ? createHttps({ cert: readFileSync(certificate.cert), key: readFileSync(certificate.key) }, receive)
    : createHttp(receive);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const host = `127.0.0.1:${server.address().port}`;
  return {
    host,
    url: `http${certificate ? 's' : ''}://${host}/hook`,
    posts,
    bodies: () => posts.map(({ body }) => body),
  };
}

export async function smtpServer(settings) {
  const script = fileURLToPath(new URL('smtp-server.py', import.meta.url));
  const child = spawn(pythonWithSmtp, [script, JSON.stringify(settings)], { stdio: ['pipe', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill());
  const lines = createInterface(child.stdout);
  const [port] = await once(lines, 'line');
  const events = [];
  lines.on('line', (line) => events.push(JSON.parse(line)));
  return { host: `127.0.0.1:${port}`, events };
}
