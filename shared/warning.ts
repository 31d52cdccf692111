import { toErrorData } from './errors.ts';

type NoData = Record<string, never>;

/** The data that goes with each warning code. Scripts rely on these: add codes and keys, but do not rename them. */
export interface WarningData {
  // Detection
  'encoding-guessed': { encoding: string };
  'day-order-ambiguous': { used: 'day-first' | 'month-first' };
  /** A two-digit year could also be the day. `timeFormat` reads the timestamp the other way. */
  'year-ambiguous': { timestamp: string; timeFormat: string };
  'zone-unknown': { timestamp: string };
  'date-missing': NoData;
  /** Numeric levels fit two scales about equally well. */
  'level-scale-ambiguous': { key: string; scale: string; alternative: string };
  'format-mismatch': { format: string };
  'time-format-mismatch': { timeFormat: string };
  'format-file-invalid': { file: string };
  /** The source has a format that was found only after entries had been delivered. `formats` names all that it has. */
  'format-found-late': { source: string; formats: string[] };
  'records-on-one-line': { syntax: 'json' | 'xml' };
  'service-timestamps-ignored': { service: string };
  /** Lines that look like records were taken as continuation lines. `offset` is that of one of them. */
  'records-joined': { offset: number };
  'times-unrecognised': NoData;
  'levels-unrecognised': NoData;

  // Decompression
  /** `dataLost` is false if everything that the file holds could be read, as when it is only truncated. */
  'file-damaged': { path: string; dataLost: boolean };
  'text-unverified': { bytes: number; salvaged: boolean };
  'checksum-unverified': { path: string };
  'archive-member-skipped': { path: string };
  /** `archive` is null for the files of a folder or glob. */
  'binary-skipped': { names: string[]; archive: string | null };

  // Discovery, following and rotation
  'read-failed': NoData;
  'stream-failed': { source: string };
  /** No container matches the address yet. */
  'containers-awaited': { address: string };
  /** A container restarted, and the log of an earlier run is gone. */
  'container-lines-lost': { source: string };
  /** The container's tool printed a message of its own among the lines. */
  'container-remark': { source: string };
  'file-edited': { path: string };
  'duplicate-skipped': { source: string; original: string };
  'file-rewritten': { source: string };
  'file-removed': { source: string };
  /** The log was truncated and no copy was found, so its last lines may be lost. */
  'rotation-not-found': { source: string };
  'entries-lost': { source: string; bytes: number };
  /** The operation may transfer so many bytes of a remote source. */
  'remote-fetch': { source: string; bytes: number };

  // Tables
  /** So many rows were copied from the table, for work that its server cannot do. */
  'rows-fetched': { source: string; entries: number; bytes: number };
  /** The result is from one in `step` of `entries` rows. */
  'rows-sampled': { source: string; entries: number; step: number };
  /** So many rows arrived with times too old for a follow to find them. */
  'rows-late': { source: string; entries: number };
  'table-retrying': { source: string };

  // Selecting
  'range-empty': NoData;
  'source-untimed': { source: string };
  /** The source runs newest first, and cannot be reversed for this operation. */
  'source-newest-first': { source: string };
  'nothing-grouped': { fields: string[] };
  'groups-incomplete': { state: string; count: number };

  // Analysis
  /** No entry has the field. `nearest` is a field with a similar name. */
  'field-unknown': { field: string; nearest?: string };
  /** So many entries lack the field, and are not counted. */
  'field-missing': { field: string; entries: number };
  /** So many values of a mostly numeric field are text. */
  'field-mixed': { field: string; entries: number };
  'field-not-numeric': { field: string };
  /** A number without a unit, in the query or in the log, was taken to be in `unit`. */
  'unit-assumed': { field: string; unit: string };
  /** A space separates the field's numbers from their unit, as in `took=5 s`. */
  'unit-ignored': { field: string; unit: string };
  /** A duration met a size. */
  'unit-mismatch': { field: string };
  /** The field mixes numbers with other values, so its column in SQL is text. */
  'column-mixed': { field: string };
  /** SQL would take the field's own name for another column. */
  'field-renamed': { field: string; column: string };
  'fields-overflow': NoData;
  'percentiles-approximate': NoData;
  'values-approximate': { field: string; maxMissingCount: number };
  /** So many entries are under no pattern. */
  'patterns-incomplete': { entries: number };
  'patterns-not-followed': NoData;
  'pattern-field-hidden': NoData;
  'range-outside-log': NoData;
  'range-covers-log': NoData;
  /** The log or a baseline has no entries that match. */
  'run-empty': { source: string };
  'new-query-incomplete': { patterns: number };

  // Sending
  'entries-truncated': NoData;
  'messages-shortened': NoData;
  'messages-oversized': NoData;
  'delivery-retrying': NoData;
  /** The receiver will never take the entry at this byte offset. */
  'entry-refused': { source: string; offset: number; reason: string };

  // Features
  'stored-file': NoData;
  /** The masked copy of a log has another number of entries than the log. */
  'redaction-changed-entries': NoData;
  'entry-unfinished': NoData;
  'rules-file': { path: string; line: number };
  'rule-failed': { rule: string };
  'messages-lost': { received: number; cut: number; dropped: number; refused: number };
  'highlight-rule-failed': { query: string };
}

export type WarningCode = keyof WarningData;

/** Something that the user should know but that does not stop the work. Programs use `code` and `data`, never the text. */
export type Warning = {
  [Code in WarningCode]: {
    code: Code;
    message: string;
    data: WarningData[Code];
    /** Present if `message` names a command-line flag: the text for a host that offers a control instead. */
    messageWithoutFlag?: string;
    /** On a detection warning of a log: the names of the sources that it applies to. */
    sources?: string[];
  };
}[WarningCode];

export function createWarning<Code extends WarningCode>(
  code: Code,
  message: string,
  ...[data]: WarningData[Code] extends NoData ? [] : [WarningData[Code]]
): Warning {
  return { code, message, data: data ?? {} } as Warning;
}

/** The two texts of a warning whose last sentence, here without its full stop, is acted on with a flag. */
export const textsWithFlag = (text: string, flag: string): { message: string; messageWithoutFlag: string } => ({
  message: `${text} (${flag}).`,
  messageWithoutFlag: `${text}.`,
});

export const readFailure = (error: unknown): Warning => ({
  code: 'read-failed',
  message: toErrorData(error).message,
  data: {},
});

export const messagesOf = (warnings: readonly Warning[]): string[] => warnings.map(({ message }) => message);

export const distinctWarnings = (warnings: readonly Warning[]): Warning[] => [
  ...new Map(warnings.map((warning) => [warning.message, warning])).values(),
];
