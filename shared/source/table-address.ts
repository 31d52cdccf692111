/** Whether a source is a table in a database rather than a path. */
export const isTableAddress = (text: string): boolean => /^clickhouse(?:\+https)?:\/\//i.test(text);
