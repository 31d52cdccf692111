// Imported only when an entry holds SQL, so that the start of the window does not build the formatter's grammar.
import { formatDialect, mysql, postgresql, transactsql } from 'sql-formatter';

/** Quoted text, a line comment, a word or number, a comparison, or any other character but white space. */
const TOKEN = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|\$\$[^]*?\$\$|(?:--|# ).*\S|[\p{L}\p{N}_$@]+|[<>=!|:]+|\S/gu;

const tokensOf = (sql: string): string => JSON.stringify(sql.match(TOKEN));

/** Null if no dialect can lay it out while changing nothing but the white space between tokens. */
export function indentSql(sql: string): string | null {
  for (const dialect of [postgresql, mysql, transactsql]) {
    try {
      const pretty = formatDialect(sql, { dialect, paramTypes: { positional: true, numbered: ['$'], named: [':'] } });
      if (tokensOf(pretty) === tokensOf(sql)) return pretty;
    } catch {
      // The statement is in another dialect, or is cut off.
    }
  }
  return null;
}
