// Format files on disk. What they hold is cached by modification time, so YAML is loaded only when one has changed.
import { readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { version as release } from '../../../../package.json';
import { KerfError } from '../../../../shared/errors.ts';
import type { FormatFileContent } from '../../../../shared/format/user/read-format-file.ts';
import { UTF8 } from '../../io/bytes/codecs.ts';
import { describeFileError, errorCode } from '../../io/system/file-errors.ts';
import { cacheFolder, configFolder } from '../../io/system/config-folder.ts';
import { writeAtomically } from '../../io/system/write-atomically.ts';

/** Another release may read the same file differently. */
const CACHE_VERSION = `1 ${release}`;
const MAX_BYTES = 1024 * 1024;

type Cached = Record<string, FormatFileContent & { fileVersion: string }>;

export interface UserFormatFile {
  file: string;
  format: FormatFileContent['format'];
  /** Each a sentence that names the file. */
  problems: string[];
}

export const formatsFolder = (): string => join(configFolder(), 'formats');
const cachePath = (): string => join(cacheFolder(), 'formats.json');

export const problemsOf = (file: string, { errors }: FormatFileContent): string[] =>
  errors.map(({ line, message }) => `${file}, line ${line}: ${message}`);

export function readFormatText(file: string): string {
  try {
    if (statSync(file).size > MAX_BYTES)
      throw new KerfError('failure', `${file} is over 1 MB, so it is no format or rules file.`);
    const bytes = readFileSync(file);
    // PowerShell writes UTF-16.
    return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
  } catch (error) {
    throw describeFileError(error, 'read', file);
  }
}

export async function loadFormatFile(file: string): Promise<FormatFileContent> {
  const text = readFormatText(file);
  const { readFormatFile } = await import('../../../../shared/format/user/read-format-file.ts');
  return readFormatFile(text, file, UTF8);
}

function readCache(): Cached {
  try {
    const { version, files } = JSON.parse(readFileSync(cachePath(), 'utf8')) as { version: string; files?: Cached };
    return (version === CACHE_VERSION && files) || {};
  } catch {
    return {};
  }
}

function writeCache(files: Cached): void {
  try {
    writeAtomically(cachePath(), JSON.stringify({ version: CACHE_VERSION, files }));
  } catch {
    // Where nothing can be stored, the files are read each time.
  }
}

const unreadable = (file: string, error: unknown): UserFormatFile => ({
  file,
  format: null,
  problems: [describeFileError(error, 'read', file).message],
});

/** The files in the formats folder, by name. */
export async function loadUserFormats(): Promise<UserFormatFile[]> {
  const folder = formatsFolder();
  let names: string[];
  try {
    names = readdirSync(folder).filter((name) => /^[^.].*\.ya?ml$/i.test(name));
  } catch (error) {
    return ['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '') ? [] : [unreadable(folder, error)];
  }
  const [cached, current]: [Cached, Cached] = [names.length > 0 ? readCache() : {}, {}];
  const found: UserFormatFile[] = [];
  for (const file of names.sort().map((name) => join(folder, name))) {
    try {
      const { mtimeMs, ctimeMs, size } = statSync(file);
      const fileVersion = `${mtimeMs} ${ctimeMs} ${size}`;
      const content =
        cached[file]?.fileVersion === fileVersion ? cached[file] : { fileVersion, ...(await loadFormatFile(file)) };
      current[file] = content;
      found.push({ file, format: content.format, problems: problemsOf(file, content) });
    } catch (error) {
      found.push(unreadable(file, error));
    }
  }
  if (Object.keys(current).some((file) => current[file] !== cached[file])) writeCache(current);
  return found;
}
