import { KerfError } from '../../../../shared/errors.ts';
import { printable } from '../../../../shared/text/printable.ts';
import type { TableAddress } from './address.ts';

/** `missing` is the table. `refused` will not pass by itself, and `transient` may. */
export type FailureKind = 'missing' | 'refused' | 'transient';

export class ServerError extends KerfError {
  /** The cause and the remedy, to follow a colon, without a full stop. */
  readonly reason: string;
  readonly failure: FailureKind;

  constructor(context: string, reason: string, failure: FailureKind) {
    super('failure', `${context}: ${reason}.`);
    this.reason = reason;
    this.failure = failure;
  }
}

// From ClickHouse's ErrorCodes.
const UNKNOWN_TABLE = '60';
const UNKNOWN_DATABASE = '81';
const LOGIN_CODES = ['192', '193', '194', '195', '516'];
const ACCESS_CODES = ['164', '291', '497'];
const MAX_REASON_LENGTH = 300;

function reasonOf(error: unknown, { user, password, database, table }: TableAddress): [string, FailureKind] {
  const { message = String(error), code: ownCode } = error as { message?: string; code?: string };
  const code = ownCode ?? /Code: (\d+)/.exec(message)?.[1] ?? '';
  if (code === UNKNOWN_TABLE) return [`the server has no table ${database}.${table}. Check its name`, 'missing'];
  if (code === UNKNOWN_DATABASE) return [`the server has no database ${database}. Check its name`, 'refused'];
  if (LOGIN_CODES.includes(code))
    return [`the server refused the user ${user}. Check the name, and CLICKHOUSE_PASSWORD`, 'refused'];
  if (code === 'ECONNREFUSED')
    return ['the connection was refused. Check that the server runs, and that this is its HTTP port', 'transient'];
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') return ['the host is unknown. Check its name', 'transient'];
  if (code === 'ECONNRESET' || code === 'EPIPE' || code.startsWith('HPE_'))
    return ['the connection was cut. Check the server, and that this is its HTTP port', 'transient'];
  if (/CERT|SELF_SIGNED/.test(code))
    return [`its certificate is not trusted (${message}). Name its authority in NODE_EXTRA_CA_CERTS`, 'refused'];
  if (message.startsWith('Timeout'))
    return ['the server did not answer in time. To wait longer, add ?timeout=10m to the address', 'transient'];

  // A proxy's error page might repeat the request's credentials.
  const text = (password ? message.replaceAll(password, '…') : message)
    .replace(/^.*DB::\w*Exception: |, e\.what\(\).*$/gs, '')
    .replace(/\s+/g, ' ');
  const said = printable(text.slice(0, MAX_REASON_LENGTH)).replace(/[. ]+$/, '');
  return [`the server answered "${said}"`, ACCESS_CODES.includes(code) ? 'refused' : 'transient'];
}

export const describeFailure = (error: unknown, address: TableAddress, verb: string): ServerError =>
  new ServerError(`Cannot ${verb} ${address.url}`, ...reasonOf(error, address));
