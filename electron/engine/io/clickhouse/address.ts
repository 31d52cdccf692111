import { KerfError } from '../../../../shared/errors.ts';
import { readDuration } from '../../../../shared/time/duration.ts';
import { MILLISECOND } from '../../../../shared/time/micros.ts';

/** `clickhouse[+https]://[user@]host[:port]/[database.]table[?time=…&message=…&level=…&timeout=…]`. */
export interface TableAddress {
  /** The address without its parameters. It holds no secret. */
  url: string;
  /** The server's HTTP interface. */
  origin: string;
  user: string;
  password: string;
  database: string;
  table: string;
  /** The columns that the user has named. */
  columns: { time?: string; message?: string; level?: string };
  /** How long the server may stay silent, if the user has said. */
  timeoutMilliseconds: number | undefined;
}

const PARAMETERS = ['time', 'message', 'level', 'timeout'];
const EXAMPLE = 'clickhouse://localhost:8123/default.logs';

/** No message quotes the address, since a mistyped one may hold a password anywhere. */
function refuse(problem: string): never {
  throw new KerfError('usage', problem);
}

function readTimeout(text: string | null): number | undefined {
  if (text === null) return undefined;
  const length = readDuration(text) ?? 0;
  if (length < MILLISECOND) refuse('Give the timeout of a ClickHouse address a length, as in ?timeout=30s.');
  return Math.min(2 ** 31 - 1, Math.round(length / MILLISECOND));
}

/** `takesPassword`: for an address that is never stored, and whose `${NAME}`s have been filled in. */
export function parseTableAddress(text: string, takesPassword = false): TableAddress {
  let url: URL;
  let path: string;
  let user: string;
  let password: string;
  try {
    url = new URL(text.trim());
    path = decodeURIComponent(url.pathname.slice(1));
    user = decodeURIComponent(url.username);
    password = decodeURIComponent(url.password);
  } catch {
    refuse(`Cannot read the ClickHouse address. Write it as in ${EXAMPLE}.`);
  }
  if ((url.password !== '' && !takesPassword) || url.searchParams.has('password'))
    refuse('Leave the password out of the ClickHouse address, where others can see it. Set CLICKHOUSE_PASSWORD.');
  if ([...url.searchParams.keys()].some((name) => !PARAMETERS.includes(name)))
    refuse(`A ClickHouse address takes only the parameters ${PARAMETERS.join(', ')}.`);
  const [, database = 'default', table] = /^(?:([^./]+)[./])?([^/@]+)$/.exec(path) ?? [];
  if (url.hostname === '' || table === undefined || url.hash !== '')
    refuse(`A ClickHouse address needs a host and a table, as in ${EXAMPLE}.`);

  const usesTls = url.protocol.endsWith('+https:');
  const column = (name: string): string | undefined => url.searchParams.get(name) ?? undefined;
  return {
    url: `${url.protocol}//${url.username && `${url.username}@`}${url.host}${url.pathname}`,
    origin: `${usesTls ? 'https' : 'http'}://${url.hostname}:${url.port || (usesTls ? 8443 : 8123)}`,
    user: user || process.env.CLICKHOUSE_USER || 'default',
    password: password || (process.env.CLICKHOUSE_PASSWORD ?? ''),
    database,
    table,
    columns: { time: column('time'), message: column('message'), level: column('level') },
    timeoutMilliseconds: readTimeout(url.searchParams.get('timeout')),
  };
}
