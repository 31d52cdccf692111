import { writeFieldName, writeValue } from '../../../../shared/query/write-query.ts';

/** The part of a query that a completion would replace. */
export interface CompletionSite {
  /** Set when a value of this field is being typed; unset when a field name is. */
  field?: string;
  typed: string;
  start: number;
  end: number;
}

const QUOTED = String.raw`"(?:[^"\\]|\\.)*`;
const NAME = String.raw`(?:^|[\s(])-?(${QUOTED}"|[^\s()"=!<>:~/-][^\s()"=!<>:~]*)`;
const VALUE = String.raw`(${QUOTED}|[^\s"(),]*)$`;
const AFTER_OPERATOR = new RegExp(`${NAME}(?:!=|>=|<=|[=<>:])${VALUE}`);
const IN_LIST = new RegExp(String.raw`${NAME}\s+in\s*\((?:[^()]*,)?\s*${VALUE}`, 'i');
const BARE_WORD = /(?:^|[\s(])-?([^\s()"=!<>:~/,]*)$/;
const CLOSED_QUOTES = new RegExp(`${QUOTED}"`, 'g');

const unquoted = (text: string): string =>
  text.startsWith('"') ? text.replace(/\\(.)|"/g, (_, escaped: string | undefined) => escaped ?? '') : text;

const endsInQuotes = (text: string): boolean => text.replace(CLOSED_QUOTES, '').includes('"');

export function completionSite(text: string, caret: number): CompletionSite | null {
  const before = text.slice(0, caret);
  const siteOf = (typed: string): CompletionSite | null => {
    const start = caret - typed.length;
    if (endsInQuotes(text.slice(0, start))) return null;
    const rest = typed.startsWith('"') ? /^(?:(?:[^"\\]|\\.)*")?/ : /^[^\s(),]*/;
    return { typed: unquoted(typed), start, end: caret + rest.exec(text.slice(caret))![0].length };
  };
  const [, field, value = ''] = IN_LIST.exec(before) ?? AFTER_OPERATOR.exec(before) ?? [];
  if (field !== undefined) {
    const site = siteOf(value);
    return site && { ...site, field: unquoted(field) };
  }
  const [, word] = BARE_WORD.exec(before) ?? [];
  const site = word === undefined ? null : siteOf(word);
  // Completing a field name in the middle of a term would split the term.
  return site?.end === caret ? site : null;
}

/** The query with `choice` put in at `site`, and where the caret goes. */
export function complete(text: string, site: CompletionSite, choice: string): { text: string; caret: number } {
  const written = site.field === undefined ? `${writeFieldName(choice)}=` : writeValue(choice);
  return { text: text.slice(0, site.start) + written + text.slice(site.end), caret: site.start + written.length };
}
