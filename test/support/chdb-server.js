// `node chdb-server.js PORT`: as much of ClickHouse's HTTP interface as its client needs, before chdb, which cannot listen.
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';

const { Session } = createRequire(join(process.env.KERF_CHDB, 'package.json'))('chdb');
const session = new Session(process.cwd());

async function answer(request, response) {
  const query = new URL(request.url, 'http://localhost').searchParams.get('query');
  const body = await text(request);
  try {
    const sql = query === null ? body : `${query}\n${body}`;
    response.end(session.query(sql, sql.endsWith('FORMAT JSONEachRow') ? 'JSONEachRow' : 'TabSeparated'));
  } catch (error) {
    response.writeHead(500).end(error.message);
  }
}

createServer((request, response) => answer(request, response).catch(() => response.destroy())).listen(
  Number(process.argv[2]),
  '127.0.0.1',
);
