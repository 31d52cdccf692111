// Keeps every answer small enough for a model's context, whatever the log holds.

/** For the rows of one answer, as JSON. That is about 6,000 tokens. */
export const MAX_PAGE_LENGTH = 20_000;
const MAX_ROW_LENGTH = 4000;
const MAX_TEXT_LENGTH = 2000;
const MAX_KEYS = 50;

export interface PageRequest {
  skip: number;
  limit: number;
}

export const jsonLength = (value: unknown): number => JSON.stringify(value).length;

/** Does not split a surrogate pair. */
export function cutText(text: string, length: number): string {
  return text.length <= length ? text : text.slice(0, length).replace(/[\ud800-\udbff]$/, '');
}

export const clipText = (text: string, length: number): string =>
  text.length <= length ? text : `${cutText(text, length)}…`;

function clip(value: unknown, textLength: number, keys: number): unknown {
  if (typeof value === 'string') return clipText(value, textLength);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.slice(0, keys).map((item) => clip(item, textLength, keys));
  const pairs = Object.entries(value).slice(0, keys);
  return Object.fromEntries(pairs.map(([key, item]) => [clipText(key, textLength), clip(item, textLength, keys)]));
}

/** Shortens a row's long texts and lists, and marks it if it did. `source` stays whole, since it is an address. */
export function fitRow(row: object): object {
  if (jsonLength(row) <= MAX_ROW_LENGTH) return row;
  for (let scale = 1; ; scale /= 2) {
    const [textLength, keys] = [Math.floor(MAX_TEXT_LENGTH * scale), Math.floor(MAX_KEYS * Math.sqrt(scale))];
    const pairs = Object.entries(row).map(([key, value]) => [
      key,
      key === 'source' || key === 'time' ? value : clip(value, textLength, keys),
    ]);
    const fitted = { ...Object.fromEntries(pairs), truncated: true };
    if (jsonLength(fitted) <= MAX_ROW_LENGTH || textLength === 0) return fitted;
  }
}

/** The first of the rows that fit in a page. There is always room for one. */
export function fillPage(rows: Iterable<object>): object[] {
  const page: object[] = [];
  let length = 0;
  for (const row of rows) {
    const fitted = fitRow(row);
    length += jsonLength(fitted);
    if (length > MAX_PAGE_LENGTH && page.length > 0) break;
    page.push(fitted);
  }
  return page;
}

/** `nextSkip` is null on the last page. */
export function pageOf(
  all: Iterable<object>,
  { skip, limit }: PageRequest,
): { rows: object[]; nextSkip: number | null } {
  const wanted: object[] = [];
  let index = 0;
  for (const row of all) {
    if (index++ >= skip) wanted.push(row);
    if (wanted.length > limit) break;
  }
  const rows = fillPage(wanted.slice(0, limit));
  return { rows, nextSkip: rows.length < wanted.length ? skip + rows.length : null };
}
