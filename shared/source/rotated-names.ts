// Which files are generations of one log, judged by their names. A wrong guess would show two logs as one source, so a
// bare number counts as a rotation only where the rest of the name supports that.

/** `example.com.br` is the name of a host, not of a brotli file. */
const COMPRESSION =
  /\.(?:gz|bz2|xz|zst|zstd|lz4|brotli)$|(?<=\d|\.(?:log|txt|out|err|jsonl?|ndjson|csv|tsv|xml))\.br$/i;
const EXTENSION = String.raw`\.(?:log|txt|out|err|jsonl?|ndjson|csv|tsv|xml)`;
const DAY = String.raw`(?:19|20)\d\d([-_.]?)(?:0[1-9]|1[0-2])\2(?:0[1-9]|[12]\d|3[01])`;
/** A date, perhaps with a time of day or a counter after it. */
const DATE = String.raw`${DAY}(?:[-_.T]?\d+)*Z?`;

const DATE_LAST = new RegExp(String.raw`^(.+?)[-_.]${DATE}$`);
const DATE_INSIDE = new RegExp(String.raw`^(.*?)[-_.]?(?<!\d)${DATE}(${EXTENSION})$`, 'i');
const COUNT_LAST = /^(.+)\.(\d{1,4}|old|bak|prev)$/;
const COUNT_INSIDE = new RegExp(String.raw`^(.+)\.(\d{1,3}|old)(${EXTENSION})$`, 'i');
const ENDS_IN_EXTENSION = new RegExp(`${EXTENSION}$`, 'i');
/** As journald names a file that it has archived, or set aside as unclean (`~`). The second group is a time. */
const ARCHIVED_JOURNAL = /^(.+)@(?:[\da-f]{32}-[\da-f]{16}-(?=.{16}\.))?([\da-f]{16})(?:-[\da-f]{16})?\.journal~?$/;

export const isCompressedName = (name: string): boolean => COMPRESSION.test(name);

export interface RotatedName {
  /** The name that the file had while it was written, as far as its name tells. */
  base: string;
  /** How many rotations ago that was; 0 for the live file and for dated ones. */
  count: number;
  isDated: boolean;
}

/** `exists` says whether the same folder has a file of some name. */
export function readRotatedName(name: string, exists: (name: string) => boolean): RotatedName {
  const plain = name.replace(COMPRESSION, '');
  const journal = ARCHIVED_JOURNAL.exec(plain)?.[1];
  if (journal !== undefined) return { base: `${journal}.journal`, count: 0, isDated: true };
  const [, counted, count] = COUNT_LAST.exec(plain) ?? [];
  const dated = DATE_LAST.exec(plain)?.[1];
  if (dated !== undefined) return { base: dated, count: 0, isDated: true };
  if (counted !== undefined && (ENDS_IN_EXTENSION.test(counted) || plain !== name || exists(counted))) {
    return { ...readRotatedName(counted, exists), count: Number(count) + 1 || 1 };
  }
  const [, stem, , extension] = DATE_INSIDE.exec(plain) ?? [];
  if (stem !== undefined) return { base: `${stem || '*'}${extension}`, count: 0, isDated: true };

  // `app.1.log` is a rotation of `app.log`, but `worker-1.log` and `worker-2.log` are written side by side.
  const [, inner, innerCount, innerExtension] = COUNT_INSIDE.exec(plain) ?? [];
  if (inner !== undefined && exists(`${inner}${innerExtension}`)) {
    return { base: `${inner}${innerExtension}`, count: Number(innerCount) + 1 || 1, isDated: false };
  }
  return { base: plain, count: plain === name ? 0 : 1, isDated: false };
}

const digitsAligned = (name: string): string =>
  name.replace(COMPRESSION, '').replace(/\d+/g, (digits) => digits.padStart(20, '0'));

/** Orders names as people do: `2.log` before `10.log`. */
export function compareNames(a: string, b: string): number {
  const first = digitsAligned(a);
  const second = digitsAligned(b);
  return first < second ? -1 : first > second ? 1 : 0;
}

type Generation = RotatedName & { name: string };

/** Orders the files of one log from the oldest to the live one. */
export function compareGenerations(a: Generation, b: Generation): number {
  const [first, second] = [a, b].map(({ name }) => ARCHIVED_JOURNAL.exec(name.replace(COMPRESSION, ''))?.[2]);
  if (first && second) return Number.parseInt(first, 16) - Number.parseInt(second, 16);
  const withoutCount = ({ name, count }: Generation): string =>
    count > 0 ? name.replace(COMPRESSION, '').replace(/\.\w+$/, '') : name;
  const byDate = a.isDated && b.isDated ? compareNames(withoutCount(a), withoutCount(b)) : 0;
  return Number(b.isDated) - Number(a.isDated) || byDate || b.count - a.count;
}

/** What a rotation scheme may put after a log's whole name, or before its extension. `worker-2.log` is another log. */
const OWN_SUFFIX = /^[-_.~@].*\d|^[-_.](?:old|bak|prev)$|^~$/;
const OWN_INFIX = /^[-_.@](?:\D*\d){6}/;

/**
 * Whether a name looks derived from a log's, in any scheme: `app.log-1772359200`, `app_2026w09_1030.log`. That is only a
 * hint, which the content has to confirm.
 */
export function isNamedAfter(name: string, log: string): boolean {
  const plain = name.replace(COMPRESSION, '');
  if (plain === log) return name !== log;
  if (plain.startsWith(log)) return OWN_SUFFIX.test(plain.slice(log.length));
  const stem = log.replace(/\.[^.]*$/, '');
  if (!plain.startsWith(stem)) return false;
  if (OWN_INFIX.test(plain.slice(stem.length))) return true;
  return readRotatedName(name, (other) => other === log).base === log;
}

/** The same for all names that one rotation scheme gives to a log; null for a name that is not derived from the log's. */
export function schemeOf(name: string, log: string): string | null {
  return isNamedAfter(name, log) ? name.replace(COMPRESSION, '').replace(/\d+/g, '0') : null;
}
