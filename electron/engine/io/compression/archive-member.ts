import type { Chunks } from './byte-reader.ts';

/** A file in an archive. Its content can be read, in part or not at all, only until the next member is requested. */
export interface ArchiveMember {
  /** As the archive has it: untrusted, and only ever shown. */
  name: string;
  /** In milliseconds since 1970. */
  modified: number;
  /** Where the content starts in the archive, if it is stored as it is, with no checksum of its own. */
  offset?: number;
  /** Or why it cannot be read, as the rest of a sentence that starts with its name. */
  content: Chunks | string;
}

export type ArchiveMembers = AsyncGenerator<ArchiveMember, void>;
