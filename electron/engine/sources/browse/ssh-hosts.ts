// The hosts that the user's ssh config names. Only the files are read: `ssh -G` would run their Match commands.
import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, parse, resolve } from 'node:path';
import { describeFileError } from '../../io/system/file-errors.ts';
import { globMatcher } from '../discovery/glob.ts';

export interface SshHost {
  name: string;
  /** As the sections that name the host give them. Those with wildcards are not applied. */
  hostName?: string;
  user?: string;
}

/** What an address can hold. It leaves out patterns and negations. */
const HOST_NAME = /^\w[\w.+-]*$/;

/** Words may be quoted, and one that begins with `#` starts a comment. */
function wordsOf(text: string): string[] {
  const words: string[] = text.match(/(?:"[^"]*"|'[^']*'|\\ |[^\s"'])+/g) ?? [];
  const comment = words.findIndex((word) => word.startsWith('#'));
  return words
    .slice(0, comment < 0 ? undefined : comment)
    .map((word) => word.replace(/"([^"]*)"|'([^']*)'|\\( )/g, '$1$2$3'));
}

const expandHome = (path: string): string => path.replace(/^(?:~|\$HOME|\$\{HOME\})(?=[\\/])/, () => homedir());

/** The file that `-F` in KERF_SSH_COMMAND names, or else the usual one. */
function configPath(): string | null {
  const words = wordsOf(process.env.KERF_SSH_COMMAND ?? '');
  const at = words.findLastIndex((word) => word.startsWith('-F'));
  if (at < 0) return join(homedir(), '.ssh', 'config');
  const named = words[at]!.slice(2) || words[at + 1];
  return named === undefined || named === 'none' ? null : resolve(expandHome(named));
}

/** In lexical order, as ssh reads them. A relative pattern is in ~/.ssh, whichever file holds it. */
async function includedPaths(pattern: string): Promise<string[]> {
  const absolute = resolve(homedir(), '.ssh', expandHome(pattern));
  const { root } = parse(absolute);
  let paths = [root];
  for (const part of absolute.slice(root.length).split(/[\\/]/)) {
    const matches = /[*?[]/.test(part) ? await globMatcher(part) : null;
    const inner = paths.map(async (folder) => {
      const names = matches ? (await readdir(folder).catch(() => [])).filter((name) => matches(name)).sort() : [part];
      return names.map((name) => join(folder, name));
    });
    paths = (await Promise.all(inner)).flat();
  }
  return paths;
}

async function readConfig(path: string, hosts: Map<string, SshHost>, read: Set<string>): Promise<void> {
  if (!(await stat(path).catch(() => null))?.isFile()) return;
  const real = await realpath(path);
  if (read.has(real)) return;
  read.add(real);
  const text = await readFile(path, 'utf8').catch((error: unknown) =>
    Promise.reject(describeFileError(error, 'read', path)),
  );
  let section: SshHost[] = [];
  for (const line of text.split(/\r?\n/)) {
    const [, key = '', rest = ''] = /^\s*(\w+)(?:\s*=|\s)(.*)$/.exec(line) ?? [];
    const [keyword, words] = [key.toLowerCase(), wordsOf(rest)];
    if (keyword === 'host') {
      section = words.filter((name) => HOST_NAME.test(name)).map((name) => hosts.get(name) ?? { name });
      for (const host of section) hosts.set(host.name, host);
    } else if (keyword === 'match') section = [];
    else if (keyword === 'hostname')
      for (const host of section) host.hostName ??= words[0]?.replaceAll('%h', host.name);
    else if (keyword === 'user') for (const host of section) host.user ??= words[0];
    else if (keyword === 'include') {
      for (const pattern of words)
        for (const included of await includedPaths(pattern)) await readConfig(included, hosts, read);
    }
  }
}

export async function listSshHosts(): Promise<SshHost[]> {
  const hosts = new Map<string, SshHost>();
  const path = configPath();
  if (path !== null) await readConfig(path, hosts, new Set());
  return [...hosts.values()];
}
