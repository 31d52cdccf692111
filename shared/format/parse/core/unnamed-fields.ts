// The fields that a format can give a line that does not hold their names, such as `status` in an access log.
import type { VerbatimParts } from './syntax.ts';
import type { FieldType, Format } from '../../definition/format.ts';

/** Inference numbers the columns that it cannot name, and the header of a CEF record has no keys. */
const WITHOUT_DECLARATION = /^(?:field\d+|device[A-Z]\w+|name|severity|syslog_time)$/;
const CONVERTED_TYPES: (FieldType | undefined)[] = ['duration', 'seconds', 'size'];

/** The least of a field that stands verbatim in a line of any of these formats. */
export function verbatimPartsInAny(formats: readonly Format[], field: string): VerbatimParts {
  const patterns = formats.filter((format) => format.syntax === 'pattern');
  if (field === 'facility' || patterns.some(({ types }) => CONVERTED_TYPES.includes(types?.[field]))) return 'nothing';
  const gives = (format: Format): boolean =>
    format.syntax === 'pattern'
      ? format.pattern.some((source) => source.includes(`(?<${field}>`))
      : Object.hasOwn(format.rename ?? {}, field);
  return WITHOUT_DECLARATION.test(field) || formats.some(gives) ? 'value' : 'name and value';
}
