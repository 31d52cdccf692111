// The tar libraries on npm misread what this reader must get right. `tar` and `tar-stream` take an archive that is cut
// between two members for a whole one. `tar` silently drops all but the first of archives joined end to end, and the
// strict mode of `modern-tar` refuses them.
import { ByteReader } from './byte-reader.ts';
import { corrupt, trailingBytes } from './damage.ts';
import type { ArchiveMembers } from './archive-member.ts';
import { isTarHeader, SIGNATURE_BYTES as RECORD_BYTES } from './detect-container.ts';

const MAX_EXTENSION_BYTES = 1024 * 1024;
const SPARSE = 'is stored as a sparse file, which Kerf cannot read. Extract it with tar first.';

/** Values by their pax keywords. */
type Extension = Record<string, string>;

/** Keeping no others bounds what a run of headers can pile up. */
const USED_KEYS = ['path', 'size', 'mtime', 'GNU.sparse.name'];

/** POSIX's for one member and for all, Solaris's, and GNU's long names. */
const EXTENSION_TYPES = ['x', 'g', 'X', 'L', 'K'];
const HARD_LINK = '1';
/** Links, devices, folders and pipes. The size in their header is no sign that data follows. */
const HEADER_ONLY_TYPES = [HARD_LINK, '2', '3', '4', '5', '6'];
/** With GNU's listings and labels, and Solaris's attributes. POSIX takes any other type for a file. */
const NON_FILE_TYPES = [...HEADER_ONLY_TYPES, 'D', 'V', 'N', 'A', 'E'];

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

/** Each record states its length, since a value may hold any byte, a line break too. */
function paxRecords(bytes: Buffer): Extension {
  const records: Extension = {};
  for (let at = 0; at < bytes.length && bytes[at] !== 0;) {
    const end = at + Number.parseInt(bytes.toString('latin1', at, at + 16), 10);
    const [, key, value] = (end > at && /^\d+ ([^=]*)=(.*)\n$/s.exec(bytes.toString('utf8', at, end))) || [];
    // The member can still be read by its own header.
    if (key === undefined) break;
    if (key.startsWith('GNU.sparse.')) records.sparse = 'yes';
    if (USED_KEYS.includes(key)) records[key] = value!;
    at = end;
  }
  return records;
}

const isBlank = (record: Buffer): boolean => record.subarray(0, RECORD_BYTES).every((byte) => byte === 0);

/** In pax a hard link may repeat its file's data. Older writers give it the file's size, and no data. */
async function hasBody(type: string, input: ByteReader): Promise<boolean> {
  if (type !== HARD_LINK) return !HEADER_ONLY_TYPES.includes(type);
  const next = await input.peek(RECORD_BYTES);
  return !isTarHeader(next) && !isBlank(next);
}

/** Null at the end. Going on past the closing NULs reads archives joined end to end, and reaches an outer checksum. */
async function nextHeader(input: ByteReader): Promise<Buffer | null> {
  const next = await input.peek(RECORD_BYTES);
  // Only the closing NULs tell a whole archive from one that was cut between two members.
  if (next.length === 0) throw input.endOfInputError();
  const hasClosed = isBlank(next);
  if (!(await input.skipPadding(RECORD_BYTES))) return null;
  if (hasClosed && !isTarHeader(await input.peek(RECORD_BYTES))) throw trailingBytes('tar');
  return input.take(RECORD_BYTES);
}

/** The regular files of a tar archive, in its old, POSIX and GNU formats. Links and folders hold no text of their own. */
export async function* readMembers(input: ByteReader): ArchiveMembers {
  /** What earlier records have said of all members, and of the next. An empty value cancels an earlier one. */
  const globalRecords: Extension = {};
  let nextRecords: Extension = {};
  for (let header = await nextHeader(input); header; header = await nextHeader(input)) {
    const type = textAt(header, 156, 1);
    const isExtension = EXTENSION_TYPES.includes(type);
    const extension = isExtension ? {} : { ...globalRecords, ...nextRecords };
    const size = (await hasBody(type, input)) ? Number(extension.size || numberAt(header, 124)) : 0;
    if (!isTarHeader(header) || !Number.isSafeInteger(size) || size < 0) throw corrupt('a tar header is not valid');
    if (type === 'S') for (let hasMore = header[482]; hasMore;) hasMore = (await input.take(RECORD_BYTES))[504];
    const body = new ByteReader(input.chunks(size));

    if (isExtension) {
      if (size > MAX_EXTENSION_BYTES) throw corrupt('a tar header is too long');
      const bytes = await body.take(size);
      if (type === 'L') nextRecords.path = textAt(bytes, 0, size);
      else if (type !== 'K') Object.assign(type === 'g' ? globalRecords : nextRecords, paxRecords(bytes));
    } else {
      const name = extension['GNU.sparse.name'] || extension.path || nameIn(header);
      const modified = Number(extension.mtime || numberAt(header, 136)) * 1000;
      const isSparse = type === 'S' || extension.sparse;
      if (!NON_FILE_TYPES.includes(type))
        yield { name, modified, offset: input.position, content: isSparse ? SPARSE : body.chunks() };
      nextRecords = {};
    }
    await body.drain();
    await input.take((RECORD_BYTES - (size % RECORD_BYTES)) % RECORD_BYTES);
  }
}
