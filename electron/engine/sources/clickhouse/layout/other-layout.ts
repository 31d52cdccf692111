// A table that another program fills: OpenTelemetry's `otel_logs`, or any whose time and message columns are known.
// Its other columns and the keys of its maps are the fields. Null and empty text stand for a field that is absent.
import type { FieldValue } from '../../../../../shared/entry/entry.ts';
import { codeOfLevel, levelOfCode } from '../../../../../shared/entry/level.ts';
import { LEVEL_WORDS, levelNamed } from '../../../../../shared/entry/level-words.ts';
import { KerfError } from '../../../../../shared/errors.ts';
import { addField, valueOfText } from '../../../../../shared/format/parse/core/field-values.ts';
import { withoutAnsi } from '../../../../../shared/text/ansi.ts';
import { printable } from '../../../../../shared/text/printable.ts';
import { toIso } from '../../../../../shared/time/micros.ts';
import type { Column, Connection } from '../../../io/clickhouse/connection.ts';
import { and, FALSE, identifier, literal } from '../../../io/clickhouse/sql-text.ts';
import type { FieldSql, TableLayout } from './layout.ts';
import { bareType, isNullable, nearSeconds, timeSqlOf } from './time-column.ts';

/** In lower case, the likeliest first. */
const USUAL_NAMES = {
  time: ['timestamp', '@timestamp', 'time', 'ts', 'event_time_microseconds', 'event_time', 'datetime'],
  message: ['body', 'message', 'msg'],
  level: ['severitytext', 'level', 'severity', 'log_level', 'loglevel'],
};
/** Their keys are fields as they are. Those of other maps follow the map's name and a dot. */
const OTEL_MAPS = ['LogAttributes', 'ResourceAttributes', 'ScopeAttributes'];
const MAX_NAMES_IN_ERROR = 30;

/** The last number of each level, from trace to fatal. Notice has none. */
const OTEL_SEVERITIES = 'multiIf(_ < 1, 0, _ <= 4, 1, _ <= 8, 2, _ <= 12, 3, _ <= 16, 5, _ <= 20, 6, 7)';

function textOf({ name, type }: Column): string {
  const text = type === 'String' ? identifier(name) : `toString(${identifier(name)})`;
  // `toString` keeps LowCardinality, which arrays and `if` do not mix well with.
  const plain = isNullable(type) ? `ifNull(${text}, '')` : text;
  return type.includes('LowCardinality') ? `CAST(${plain} AS String)` : plain;
}

function levelOfWords(column: Column): string {
  const codes = LEVEL_WORDS.map((word) => codeOfLevel(levelNamed(word)!));
  return `transform(lower(${textOf(column)}), [${LEVEL_WORDS.map(literal).join(', ')}], [${codes.join(', ')}], 0)`;
}

/** `name=value` as in logfmt. */
const writePair = ([name, value]: [string, FieldValue]): string =>
  `${name}=${typeof value === 'string' && /[\s"=]/.test(value) ? JSON.stringify(value) : value}`;

interface MapColumn {
  prefix: string;
  keys: string;
  values: string;
}

function mapOf({ name }: Column, isOtel: boolean): MapColumn {
  const texts = (array: string): string => `arrayMap(x -> CAST(ifNull(toString(x), '') AS String), ${array})`;
  return {
    prefix: isOtel && OTEL_MAPS.includes(name) ? '' : `${name}.`,
    keys: texts(`mapKeys(${identifier(name)})`),
    values: texts(`mapValues(${identifier(name)})`),
  };
}

/** Of several that have the name, the first with a value counts. */
function fieldOf(name: string, scalars: Column[], maps: MapColumn[]): FieldSql {
  const column = scalars.find((each) => each.name === name);
  const inMaps = maps
    .filter(({ prefix }) => name.startsWith(prefix))
    .map(({ prefix, keys, values }) => `${values}[indexOf(${keys}, ${literal(name.slice(prefix.length))})]`);
  const texts = [...(column ? [textOf(column)] : []), ...inMaps];
  if (texts.length === 0) return { has: FALSE, text: "materialize('')", tag: "'t'" };
  const text = texts.reduceRight((later, first) => `if(notEmpty(${first}), ${first}, ${later})`);
  const integer = column && /^U?Int(?:8|16|32|64)$/.test(column.type) ? identifier(column.name) : undefined;
  return { has: `notEmpty(${text})`, text, tag: "'n'", integer };
}

export async function otherLayout(
  columns: Column[],
  connection: Connection,
  signal: AbortSignal,
): Promise<TableLayout> {
  const { url, database, table, columns: named } = connection.address;
  function refuse(problem: string, part: keyof typeof named): never {
    const names = columns.slice(0, MAX_NAMES_IN_ERROR).map(({ name }) => printable(name));
    const advice = `Name its ${part} column by adding ?${part}=COLUMN to the address. It has ${names.join(', ')}.`;
    throw new KerfError('failure', `${url} ${problem}. ${advice}`);
  }
  const columnNamed = (name: string): Column | undefined => columns.find((column) => column.name === name);
  function find(part: keyof typeof named): Column | undefined {
    const name = named[part];
    if (name !== undefined) return columnNamed(name) ?? refuse(`has no column ${printable(name)}`, part);
    return USUAL_NAMES[part].flatMap((usual) => columns.filter((column) => column.name.toLowerCase() === usual))[0];
  }

  const [onlyTime, otherTime] = columns.filter(({ type }) => bareType(type).startsWith('DateTime'));
  const timeColumn = find('time') ?? (otherTime ? undefined : onlyTime) ?? refuse('has no evident time', 'time');
  const time =
    (await timeSqlOf(timeColumn, connection, signal)) ?? refuse(`has no times in ${timeColumn.name}`, 'time');
  const messageColumn = find('message') ?? refuse('has no evident message', 'message');
  const levelColumn = find('level');
  const isOtel = ['Timestamp', 'Body', 'SeverityNumber'].every(columnNamed);
  // Some releases of the exporter order the table by this copy of the time.
  const seconds = isOtel && timeColumn.name === 'Timestamp' ? columnNamed('TimestampTime') : undefined;

  const byNumber = isOtel ? OTEL_SEVERITIES.replaceAll('_', 'SeverityNumber') : 'materialize(0)';
  const byWord = levelColumn && levelOfWords(levelColumn);
  const level = byWord ? `if(${byWord} > 0, ${byWord}, ${byNumber})` : byNumber;
  const others = columns.filter((column) => ![timeColumn, messageColumn, seconds].includes(column));
  const scalars = others.filter(({ type }) => !/^(?:Map|AggregateFunction)\(/.test(type));
  const maps = others
    .filter(({ type }) => type.startsWith('Map('))
    .sort((a, b) => OTEL_MAPS.indexOf(a.name) - OTEL_MAPS.indexOf(b.name))
    .map((column) => mapOf(column, isOtel));
  const message = textOf(messageColumn);
  const values = `[${[message, ...scalars.map(textOf)].join(', ')}]`;
  const mapColumns = maps.flatMap((map) => [map.keys, map.values]);
  const source = `${database}.${table}`;

  return {
    micros: time.micros,
    near: (from, until) => and(time.near(from, until), ...(seconds ? [nearSeconds('TimestampTime')(from, until)] : [])),
    ties: [
      ...(time.nanos ? [`toUInt64(ifNull(${time.nanos}, 0))`] : []),
      `cityHash64(${[values, ...mapColumns].join(', ')})`,
    ].map((sql) => ({ sql, isText: false })),
    level,
    source: `materialize(${literal(source)})`,
    message,
    field: (name) => fieldOf(name, scalars, maps),
    searched: { columns: [message, ...scalars.map(textOf)], arrays: maps.map((map) => map.values) },
    rowColumns: [level, values, ...mapColumns],
    readRow([code, ...cells], micros) {
      const [[body = '', ...texts] = [], ...arrays] = cells as string[][];
      const pairs = scalars.map(({ name }, at): [string, string] => [name, texts[at]!]);
      for (const [index, { prefix }] of maps.entries())
        for (const [at, key] of arrays[2 * index]!.entries()) pairs.push([prefix + key, arrays[2 * index + 1]![at]!]);
      const fields = new Map<string, FieldValue>();
      for (const [name, text] of pairs) if (text !== '') addField(fields, name, valueOfText(text));
      const shown = withoutAnsi(body).replaceAll('\r', '').replace(/\n+$/, '');
      const [firstLine, ...lines] = shown.split('\n');
      const levelName = levelOfCode(Number(code))?.toUpperCase();
      const unsaid = [...fields].filter(([name]) => !levelName || name !== levelColumn?.name);
      const head = [micros === null ? '' : toIso(micros), levelName, firstLine, ...unsaid.map(writePair)];
      return {
        isTimed: micros !== null,
        level: Number(code),
        source,
        offset: 0,
        message: shown,
        fields,
        raw: [head.filter(Boolean).join(' '), ...lines].join('\n'),
        texts: [body, ...pairs.map(([, text]) => text).filter(Boolean)],
      };
    },
  };
}
