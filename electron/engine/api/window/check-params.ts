// The parameters of every method, checked once as a call enters. Handlers can therefore trust their types. What depends
// on the log, or on text that the user typed, is checked where it is used, with a message meant for the user.
import * as z from 'zod/mini';
import type { Condition } from '../../../../shared/alerts/rule.ts';
import type { RuleRequest } from '../../../../shared/api/alert-model.ts';
import { OUTPUT_FORMATS, REPORT_FORMATS } from '../../../../shared/api/export-model.ts';
import { MAX_FONT_SIZE, MIN_FONT_SIZE } from '../../../../shared/api/font-size.ts';
import type { FileRequest } from '../../../../shared/api/launch.ts';
import type { Method, Params } from '../../../../shared/api/methods.ts';
import type { Cursor, CursorRange, Position, Target } from '../../../../shared/api/model.ts';
import { MAX_SORTED_ROWS, type Sort } from '../../../../shared/api/sort-model.ts';
import { MAX_SQL_PAGE_ROWS, SQL_EXPORT_FORMATS } from '../../../../shared/api/sql-model.ts';
import { MAX_TIMELINE_BUCKETS } from '../../../../shared/api/stats-model.ts';
import {
  HIGHLIGHT_COLOURS,
  type ColumnChoice,
  type DisabledTerm,
  type Highlight,
} from '../../../../shared/api/workspace-model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import type { Grouping } from '../../../../shared/groups/grouping.ts';
import type { TimeGrid, TimeSpan } from '../../../../shared/stats/time-grid.ts';
import type { Range } from '../../../../shared/time/micros.ts';
import { ANCHOR } from '../../features/workspace/anchor-schema.ts';
import { byKind, describeExpected, nullable, object, optional, type Schema } from './schema-types.ts';

const text = z.string();
const texts = z.array(text);
const number = z.number();
const boolean = z.boolean();
/** An id, an index, an offset or a count. */
const natural = z.int().check(z.gte(0));
const optionalText = optional(text);
const optionalFlag = optional(boolean);

/** A loop, since a schema for each key would slow every page of a log with hundreds of sources. */
const isCursor = (value: unknown): boolean =>
  Array.isArray(value) && value.every((key) => key === null || typeof key === 'string' || Number.isSafeInteger(key));
const cursor = z.custom<Cursor>(isCursor, 'a cursor from the engine, or [] for the top');

// Schemas are built on first use, so that the engine's start does not pay for them.
const none = () =>
  z.pipe(
    optional(z.object({})),
    z.transform(() => null),
  );
const direction = () => z.enum(['forward', 'backward']);
const position = () => object<Position>({ source: natural, offset: natural, sortKey: optionalText });
const ranges = () => optional(z.array(z.object({ from: cursor, until: cursor })));
const cursorRange = () => object<CursorRange>({ from: cursor, until: cursor, ranges: ranges() });
const highlight = () =>
  object<Highlight>({ query: text, colour: z.enum(HIGHLIGHT_COLOURS), words: optionalFlag, disabled: optionalFlag });
const columns = () =>
  z.array(
    object<ColumnChoice>({
      id: text,
      visible: optionalFlag,
      width: optional(number),
      pinned: optionalFlag,
      order: optional(natural),
    }),
  );
const target = () =>
  byKind<Target>({
    start: {},
    end: {},
    fraction: { fraction: number },
    time: { time: number },
    line: { line: z.int().check(z.gte(1)), source: optional(natural) },
    position: { position: position() },
  });
const timeSpan = () =>
  object<TimeSpan>({ from: number, until: number }).check(
    z.refine(({ from, until }) => until > from && Number.isFinite(until - from), 'a span that ends after it begins'),
  );
const sort = () => object<Sort>({ field: text, descending: boolean });
const condition = () =>
  byKind<Condition>({ match: {}, count: { count: number, within: number }, absent: { absent: number } });

// Groups of keys that several methods share.
const fileKeys = () => ({ paths: texts, include: optional(texts), exclude: optional(texts) });
const filterKeys = () => ({
  query: text,
  range: nullable(object<Range>({ from: nullable(number), until: nullable(number) })),
  grouping: z.optional(z.nullable(object<Grouping>({ by: texts, start: optionalText, end: optionalText }))),
  bookmarked: optionalFlag,
});
const viewKeys = () => ({ ...filterKeys(), hidden: optional(z.array(natural)) });
const exportKeys = () => ({
  form: optional(z.enum(OUTPUT_FORMATS)),
  bom: optionalFlag,
  redact: optionalFlag,
  withSource: optionalFlag,
  sort: optional(sort()),
});
const reportKeys = () => ({
  view: natural,
  run: optional(cursorRange()),
  format: z.enum(REPORT_FORMATS),
  redact: optionalFlag,
  zone: text,
});
const certificateKeys = () => ({ ca: optionalText, cert: optionalText, key: optionalText });
const alertKeys = () => ({
  log: natural,
  query: text,
  hidden: optional(z.array(natural)),
  when: condition(),
  cooldown: number,
  notify: optional(texts),
  redact: optional(z.boolean()),
});

const files = () => object<FileRequest>(fileKeys());
const alertRules = () => z.array(object<RuleRequest>({ ...alertKeys(), files: files() }));

const SCHEMAS: { [M in Method]: () => Schema<Params<M>> } = {
  openLog: () => object({ ...fileKeys(), commands: optional(texts) }),
  closeLog: () => object({ log: natural }),
  changeReading: () =>
    object({
      log: natural,
      set: natural,
      wishes: object({
        format: optionalText,
        timeFormat: optionalText,
        encoding: optionalText,
        zone: optionalText,
        year: optional(number),
        dayOrder: optional(z.enum(['day-first', 'month-first'])),
        shift: optional(number),
        extract: optional(texts),
        salvage: optionalFlag,
      }),
    }),
  fetchRemote: () => object({ log: natural, whole: boolean }),
  controlStream: () => object({ log: natural, set: natural, action: z.enum(['stop', 'restart']) }),

  openView: () => object({ log: natural, near: optional(cursor), ...viewKeys() }),
  closeView: () => object({ view: natural }),
  readRows: () =>
    object({
      view: natural,
      from: cursor,
      direction: direction(),
      count: natural,
      highlight: optionalText,
      rules: optional(z.array(highlight())),
    }),
  locate: () => object({ view: natural, target: target(), confirm: optionalFlag }),
  fractionAt: () => object({ view: natural, cursor }),
  markMatches: () => object({ view: natural, matches: natural, byEntries: optionalFlag }),
  markPositions: () => object({ view: natural, positions: z.array(position()), byEntries: optionalFlag }),
  countEntries: () => object({ view: natural, from: cursor, until: optional(cursor), ranges: ranges() }),
  findEntry: () => object({ view: natural, query: text, from: cursor, direction: direction() }),
  countTimeline: () =>
    object({
      view: natural,
      span: nullable(timeSpan()),
      mostBuckets: number.check(z.gte(1), z.lte(MAX_TIMELINE_BUCKETS)),
      zoneOffset: z.int(),
    }),
  countFields: () => object({ view: natural, fields: texts }),
  countSeries: () =>
    object({
      view: natural,
      grid: object<TimeGrid>({
        from: number,
        step: z.int().check(z.gte(1)),
        count: z.int().check(z.gte(1), z.lte(MAX_TIMELINE_BUCKETS + 1)),
      }),
      of: text,
      by: optionalText,
      query: optionalText,
    }),
  readSorted: () =>
    object({
      view: natural,
      sort: sort(),
      from: natural,
      count: natural.check(z.lte(MAX_SORTED_ROWS)),
      snapshot: natural,
      rules: optional(z.array(highlight())),
    }),
  countLevels: () => object({ view: natural }),
  countMatches: () => object({ log: natural, ...viewKeys() }),
  checkQuery: () => object({ view: natural }),
  showContext: () => object({ view: natural, position: position(), count: natural }),
  hideContext: () => object({ view: natural }),

  previewExtraction: () => object({ log: natural, expression: text, first: optional(position()) }),
  changeExtraction: () => object({ log: natural, extract: texts }),
  readEntry: () => object({ log: natural, position: position(), view: optional(natural) }),
  readTime: () => object({ log: natural, text, reference: nullable(number), zone: optionalText }),
  listCompletions: () => object({ log: natural, field: optionalText, typed: text }),
  listPatterns: () =>
    object({ log: natural, ...viewKeys(), order: z.enum(['most', 'fewest', 'severest']), limit: natural }),
  findChanges: () => object({ log: natural, ...viewKeys() }),
  compareLogs: () => object({ log: natural, ...viewKeys(), against: z.array(object<FileRequest>(fileKeys())) }),

  listSqlColumns: () => object({ view: natural }),
  runSql: () => object({ view: natural, sql: text }),
  readSqlRows: () => object({ result: natural, from: natural, count: natural.check(z.lte(MAX_SQL_PAGE_ROWS)) }),
  saveSqlResult: () => object({ result: natural, path: text, format: z.enum(SQL_EXPORT_FORMATS) }),
  closeSqlResult: () => object({ result: natural }),

  copyText: () => object({ view: natural, run: cursorRange() }),
  saveSlice: () =>
    object({ view: natural, run: optional(cursorRange()), path: text, keepsObject: optionalFlag, ...exportKeys() }),
  writeReport: () => object(reportKeys()),
  saveReport: () => object({ ...reportKeys(), path: text }),
  previewRedaction: () => object({ view: natural, run: optional(cursorRange()) }),
  readRedactionRules: none,
  saveRedactionRules: () => object({ text }),

  startAlert: () => object(alertKeys()),
  testAlert: () => object(alertKeys()),
  stopAlert: () => object({ alert: natural }),
  draftRules: () => object({ rules: alertRules() }),
  saveRules: () => object({ rules: alertRules(), path: text }),

  listFormats: none,
  draftFormat: () => object({ log: natural, source: natural }),
  previewFormat: () => object({ log: natural, source: natural, text, zone: optionalText, year: optional(number) }),
  saveFormat: () => object({ log: natural, source: natural, draft: object({ text, file: nullable(text) }) }),

  listFolder: () => object({ path: optionalText }),
  watchPrompts: none,
  answerPrompt: () => object({ prompt: text, answer: nullable(text) }),
  writeSampleLog: none,
  readSettings: none,
  // Here null is a value to store, and only a missing key leaves a setting as it is.
  changeSettings: () =>
    object({
      theme: z.optional(z.enum(['system', 'light', 'dark'])),
      wrap: z.optional(boolean),
      fontSize: z.optional(z.int().check(z.gte(MIN_FONT_SIZE), z.lte(MAX_FONT_SIZE))),
      entryDock: z.optional(z.enum(['right', 'below'])),
      displayZone: z.optional(z.nullable(text)),
      recentPaths: z.optional(texts),
      queryHistory: z.optional(texts),
      sqlHistory: z.optional(texts),
      recentCommands: z.optional(texts),
    }),

  syslogFolder: none,
  startListening: () =>
    object({
      ...certificateKeys(),
      dir: text,
      udp: optionalText,
      tcp: optionalText,
      tls: optionalText,
      unix: optionalText,
      otlp: optionalText,
      tz: optionalText,
      rollSize: optionalText,
      keep: optionalText,
      keepSize: optionalText,
      maxMessage: optionalText,
      maxRequest: optionalText,
      maxConnections: optional(natural),
      idle: optionalText,
    }),
  startSending: () =>
    object({
      ...certificateKeys(),
      view: natural,
      run: optional(cursorRange()),
      urls: texts,
      headers: optional(texts),
      rfc: optional(z.enum(['5424', '3164'])),
      host: optionalText,
      app: optionalText,
      facility: optionalText,
      severity: optionalText,
      maxMessage: optionalText,
      redact: optionalFlag,
      follow: optionalFlag,
    }),
  awaitSyslogJob: () => object({ job: natural, revision: z.int() }),
  stopSyslogJob: () => object({ job: natural }),

  readWorkspace: none,
  changeWorkspace: () =>
    byKind({
      putHighlight: { highlight: highlight(), replaces: optionalText },
      moveHighlight: { query: text, index: natural },
      removeHighlight: { query: text },
      putQuery: { saved: object({ name: text, query: text }) },
      removeQuery: { name: text },
    }),
  takeStoreWarnings: none,
  listBookmarks: () => object({ log: natural }),
  addBookmark: () => object({ log: natural, position: position(), note: optionalText }),
  changeBookmark: () => object({ id: text, note: text }),
  removeBookmark: () => object({ id: text }),
  readLayouts: none,
  storeLayout: () => object({ format: text, fields: texts, columns: columns() }),
  readTabs: none,
  storeTab: () =>
    object({
      log: natural,
      tab: object({
        name: text,
        files: files(),
        commands: texts,
        hasStreams: boolean,
        view: object(filterKeys()),
        hidden: texts,
        columns: columns(),
        split: optional(z.object({ isOpen: boolean, share: number })),
        pair: optional(z.object({ other: text, isLeft: boolean, scrollsTogether: boolean, share: number })),
        disabledTerms: optional(z.array(object<DisabledTerm>({ term: text, index: natural }))),
        follows: boolean,
        top: number,
      }),
      position: optional(position()),
      active: boolean,
    }),
  storeTabClosed: () => object({ files: files(), commands: texts }),
  findAnchor: () => object({ log: natural, anchor: ANCHOR }),
  writeCommand: () =>
    object({ view: natural, files: files(), context: optional(natural), out: optionalText, ...exportKeys() }),
};

const built = new Map<Method, Schema<unknown>>();

/** Returns the parameters without unknown keys. Throws a `usage` error that names the method and the parameter. */
export function checkParams(method: Method, params: unknown): unknown {
  if (!Object.hasOwn(SCHEMAS, method)) throw new KerfError('usage', `The engine has no method ${method}.`);
  if (!built.has(method)) built.set(method, SCHEMAS[method]());
  const { data, error } = built.get(method)!.safeParse(params);
  if (!error) return data;
  const issue = error.issues[0]!;
  const subject = issue.path.length > 0 ? `the parameter "${issue.path.join('.')}"` : 'the parameters';
  throw new KerfError('usage', `In a call to ${method}, ${subject} must be ${describeExpected(issue)}.`);
}
