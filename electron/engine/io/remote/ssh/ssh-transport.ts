import { KerfError } from '../../../../../shared/errors.ts';
import { describeAddress, type RemoteHost } from '../../../../../shared/source/remote-address.ts';
import type { ByteRange } from '../../bytes/byte-source.ts';
import type {
  CreateTransport,
  ReadRequest,
  RemoteEntry,
  RemoteStat,
  SearchRequest,
  Transport,
} from '../base/transport.ts';
import { grepWords } from './grep-patterns.ts';
import { HIT_BYTES, HOST_SCRIPT, SEARCH_BLOCK_BYTES, STATUS } from './host-script.ts';
import { RemoteShell, quote } from './remote-shell.ts';
import { lastLineOf } from './ssh-command.ts';

const MIN_BLOCK_BYTES = 512;
const MAX_BLOCK_BYTES = 16 * 1024;

const DESCRIPTION = /^(?<mode>\S)\S* (?<identity>\S+) (?<size>\d+) (?<modified>-?\d+) /;

function statOf(description: string): RemoteStat | null {
  const { mode, identity, size, modified } = DESCRIPTION.exec(description)?.groups ?? {};
  if (identity === undefined) return null;
  return { kind: mode === 'd' ? 'folder' : 'file', identity, size: Number(size), modified: Number(modified) * 1000 };
}

/** `/~/` stands for the home folder, as in Git's addresses. */
function wordFor(path: string): string {
  if (path.includes('\0')) throw new KerfError('usage', 'A path cannot hold a NUL character.');
  return /^\/~(\/|$)/.test(path) ? `"$HOME"${quote(path.slice(2))}` : quote(path);
}

/** Reads files through a shell on the host, with nothing installed there. */
class SshTransport implements Transport {
  readonly #host: RemoteHost;
  readonly #shell: RemoteShell;

  constructor(host: RemoteHost, onActivity: () => void) {
    this.#host = host;
    this.#shell = new RemoteShell(host, HOST_SCRIPT, onActivity);
  }

  async stat(path: string): Promise<RemoteStat | null> {
    const output = await this.#run('stat_path', path);
    return output && statOf(output.toString());
  }

  async list(folder: string, namePrefix: string): Promise<RemoteEntry[]> {
    const output = await this.#run('list_folder', folder, wordFor(namePrefix));
    const records = (output?.toString() ?? '').matchAll(/([^/]*) \.\/([^/]+)\/\n/g);
    const entries = [...records].flatMap(([, description, name]) => {
      const stat = name === '.' || name === '..' ? null : statOf(`${description} `);
      return stat ? [{ ...stat, name: name! }] : [];
    });
    return [...new Map(entries.map((entry) => [entry.name, entry])).values()];
  }

  /** dd can start only at a multiple of its block size. */
  async read({ path, offset, length }: ReadRequest): Promise<Uint8Array> {
    const blockBytes = length > 8 * MIN_BLOCK_BYTES ? MAX_BLOCK_BYTES : MIN_BLOCK_BYTES;
    const start = offset % blockBytes;
    const blocks = [blockBytes, Math.floor(offset / blockBytes), Math.ceil((start + length) / blockBytes)];
    const output = await this.#run('read_blocks', path, blocks.join(' '));
    return output?.subarray(start, start + length) ?? new Uint8Array();
  }

  async search({ path, from, until, literals }: SearchRequest): Promise<ByteRange[] | null> {
    const first = Math.floor(from / SEARCH_BLOCK_BYTES);
    const count = Math.ceil(until / SEARCH_BLOCK_BYTES) - first;
    const command = `search_file ${wordFor(path)} ${first} ${count} ${grepWords(literals)}`;
    const { output, status, errorText } = await this.#shell.run(command);
    const lines = output.toString().split('\n').filter(Boolean);
    if (status !== 0 || errorText !== '' || !lines.every((line) => /^\d+ \d+$/.test(line))) return null;
    const hits = lines.map((line) => {
      const [unit, units] = line.split(' ').map(Number) as [number, number];
      const start = first * SEARCH_BLOCK_BYTES + unit * HIT_BYTES;
      return { from: start, until: start + units * HIT_BYTES };
    });
    return hits.sort((a, b) => a.from - b.from);
  }

  close(): void {
    this.#shell.close();
  }

  /** Null if there is nothing at the path. */
  async #run(name: string, path: string, words = ''): Promise<Buffer | null> {
    const { output, status, errorText } = await this.#shell.run(`${name} ${wordFor(path)} ${words}`);
    if (status === 0) return output;
    if (status === STATUS.missing || /No such file/.test(errorText)) return null;
    const address = describeAddress({ ...this.#host, path });
    throw new KerfError('failure', `Cannot read ${address}: ${this.#explain(status, errorText)}`);
  }

  #explain(status: number, errorText: string): string {
    if (status === STATUS.special) return 'it is not a regular file. Name a log file.';
    if (status !== STATUS.denied) return `${lastLineOf(errorText.replace(/\n\d+\+\d+ records.*/s, ''))}.`;
    const waysOut = this.#host.scheme === 'ssh' ? ', or begin the address with ssh+sudo://' : '';
    return `permission denied. Log in as a user who may read it${waysOut}.`;
  }
}

export const createTransport: CreateTransport = (host, { onActivity }) => new SshTransport(host, onActivity);
