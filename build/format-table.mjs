// The table of built-in formats in the manual.
import { join } from 'node:path';
import { format as prettify, resolveConfig } from 'prettier';
import { ROOT } from './project.mjs';

export const FORMATS_PAGE = join(ROOT, 'docs', 'reference', 'formats.md');

const TABLE = /(<!-- table:start[^>]*-->)[^]*(<!-- table:end -->)/;
const ENTRY_PARTS = ['time', 'level', 'message'];
const FIELDS_OF_TYPE = {
  priority: 'facility',
  'structured-data': 'SDID.param',
  'audit-pairs': 'its pairs',
  'flat-json': 'its attributes',
};

function fieldsOf({ syntax, wrapper, pattern, types = {}, rename = {} }) {
  if (wrapper) return ['those of the log inside'];
  if (syntax === 'cells') return ['its columns'];
  if (!pattern) return ['its keys', ...Object.entries(rename).map(([field, key]) => `\`${key}\` as ${field}`)];
  const groups = [...pattern.join('').matchAll(/\(\?<(\w+)>/g)].map(([, name]) => name);
  return new Set(
    groups.filter((name) => !ENTRY_PARTS.includes(name)).map((name) => FIELDS_OF_TYPE[types[name]] ?? name),
  );
}

/** The page with its table written anew. */
export async function withFormatTable(page, formats) {
  const rows = formats.map(
    (format) => `| \`${format.name}\` | ${format.title} | ${[...fieldsOf(format)].join(', ')} |`,
  );
  const table = ['| Name | Log | Fields |', '| --- | --- | --- |', ...rows].join('\n');
  const text = page.replace(TABLE, (_, start, end) => `${start}\n\n<!-- prettier-ignore -->\n${table}\n\n${end}`);
  return prettify(text, { ...(await resolveConfig(FORMATS_PAGE)), filepath: FORMATS_PAGE });
}
