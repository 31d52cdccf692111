import { ByteReader } from './byte-reader.ts';
import { damaged } from './damage.ts';
import type { Members } from './member.ts';
import { isTarHeader, TELLING_BYTES as RECORD_BYTES } from './packing.ts';

const MOST_EXTENSION_BYTES = 1024 * 1024;
const SPARSE = 'is stored as a sparse file, which Kerf cannot read. Unpack it with tar first.';

/** POSIX's, Solaris's, and GNU's long names. */
const EXTENSION_TYPES = ['x', 'X', 'L', 'K'];
/** Links, devices, folders and pipes. No data follows them, whatever size their header gives. */
const BODILESS_TYPES = ['1', '2', '3', '4', '5', '6'];
/** With global headers, GNU's listings and labels, and Solaris's attributes. POSIX takes any other type for a file. */
const TEXTLESS_TYPES = [...BODILESS_TYPES, 'g', 'D', 'V', 'N', 'A', 'E'];

const textAt = (bytes: Buffer, start: number, length: number): string =>
  bytes.toString('utf8', start, start + length).split('\0')[0]!;

/** Octal, or with the top bit set binary, as for a file of 8 GB or more. */
function numberAt(header: Buffer, start: number): number {
  if (header[start]! & 0x80) return Number(header.readBigUInt64BE(start + 4));
  return Number.parseInt(textAt(header, start, 12), 8) || 0;
}

function nameIn(header: Buffer): string {
  const prefix = textAt(header, 257, 6) === 'ustar' ? textAt(header, 345, 155) : '';
  return (prefix && `${prefix}/`) + textAt(header, 0, 100);
}

const paxRecords = (bytes: Buffer): Record<string, string> =>
  Object.fromEntries([...bytes.toString().matchAll(/^\d+ ([\w.]+)=(.*)$/gm)].map(([, key, value]) => [key, value]));

/** The regular files of a tar archive, in its old, POSIX and GNU forms. Links and folders hold no text of their own. */
export async function* membersOf(input: ByteReader): Members {
  /** What earlier records have said of the next member. */
  let extension: Record<string, string> = {};
  // Going on past the closing NULs reads archives joined end to end, and reaches the checksum of the compression.
  while (await input.skipPadding(RECORD_BYTES)) {
    const header = await input.take(RECORD_BYTES);
    const type = textAt(header, 156, 1);
    const isExtension = EXTENSION_TYPES.includes(type);
    const statedSize = BODILESS_TYPES.includes(type) ? 0 : numberAt(header, 124);
    const size = isExtension ? statedSize : Number(extension.size ?? statedSize);
    if (!isTarHeader(header) || !Number.isSafeInteger(size) || size < 0) throw damaged('a tar header is not valid');
    if (type === 'S') for (let hasMore = header[482]; hasMore;) hasMore = (await input.take(RECORD_BYTES))[504];
    const body = new ByteReader(input.chunks(size));

    if (isExtension) {
      if (size > MOST_EXTENSION_BYTES) throw damaged('a tar header is too long');
      const bytes = await body.take(size);
      if (type === 'x' || type === 'X') extension = { ...extension, ...paxRecords(bytes) };
      if (type === 'L') extension.path = textAt(bytes, 0, size);
    } else {
      const name = extension['GNU.sparse.name'] ?? extension.path ?? nameIn(header);
      const modified = Number(extension.mtime ?? numberAt(header, 136)) * 1000;
      const isSparse = type === 'S' || Object.keys(extension).some((key) => key.startsWith('GNU.sparse.'));
      if (!TEXTLESS_TYPES.includes(type)) yield { name, modified, content: isSparse ? SPARSE : body.chunks() };
      extension = {};
    }
    await body.drain();
    await input.take((RECORD_BYTES - (size % RECORD_BYTES)) % RECORD_BYTES);
  }
}
