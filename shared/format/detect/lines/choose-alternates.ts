// Finds the further formats of a source that several writers share, or whose writer changed its format.
import type { Codec } from '../../../text/codec.ts';
import type { Micros } from '../../../time/micros.ts';
import { distinctWarnings } from '../../../warning.ts';
import { NO_CLOCK } from '../../builtin/declare.ts';
import { ISO_LINES, PLAIN_TEXT } from '../../builtin/general.ts';
import { ACCESS_LOG } from '../../builtin/web.ts';
import type { Format, PatternFormat } from '../../definition/format.ts';
import { hasOwnTime, isStructured, lacksOf, lineFormatsOf } from '../../definition/parse-settings.ts';
import { isUnindented, type SampleLine } from '../../definition/sample-line.ts';
import type { Span } from '../../parse/core/line-text.ts';
import { mayBeRecord, shapeOf } from '../../parse/core/record-shape.ts';
import { isTraceLine } from '../../parse/core/trace-lines.ts';
import { hasTime, readSample, type LineRead } from '../sample/read-sample.ts';
import { groupBy } from '../sample/tally.ts';
import { chooseFormat, type FormatChoice, type FormatOverrides } from './choose-format.ts';
import { detectFormat } from './detect-format.ts';
import { EvidenceCounter, showsEvidence } from './evidence-counter.ts';
import { areEntries } from './quoted-lines.ts';

const MAX_ALTERNATES = 5;
/** Each attempt on a group of lines runs a whole detection. */
const MAX_ATTEMPTS = 6;
/** If nearly all lines lack a time or level, the main format was already chosen from those very lines. */
const MAX_INCOMPLETE_SHARE = 0.9;
/** A specific format with a smaller share of a general one's lines does not replace it as the main format. */
const MIN_MAIN_SHARE = 0.25;

/** Plain text that begins with a level in capitals, as a start-up script or a library writes it past the logger. */
const LEVEL_AND_TEXT: PatternFormat = {
  ...PLAIN_TEXT,
  pattern: [String.raw`^\[?(?=(?:TRACE|DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|FATAL|CRITICAL)[\]: ])(?<level>)`],
};

const spanOf = ({ bytes }: SampleLine): Span => ({ bytes, start: 0, end: bytes.length });
const isInferred = (format: Format): boolean => format.samples.length === 0 && format.file === undefined;
const syntaxOf = ({ text }: SampleLine): string => (text[0] === '{' ? 'json' : /^[\w.@]+=/.test(text) ? 'logfmt' : '');

const findsMore = (read: LineRead, other: LineRead): boolean =>
  (read.recognised && !other.recognised) || (hasTime(read) && !hasTime(other)) || (read.hasLevel && !other.hasLevel);

/** Whether each of a format's lines can be parsed on its own, and so can lie between another format's. */
export function isMixable(format: Format): boolean {
  const { name, multiline, time } = format;
  if (name === PLAIN_TEXT.name || isStructured(format) || (multiline?.mode ?? 'start') !== 'start') return false;
  // A zone's offset depends on the year.
  if ((time?.zone ?? 'UTC') !== 'UTC' && lacksOf(format) !== null) return false;
  return format.syntax !== 'pattern' || format.secondLine === undefined;
}

/** Without a timestamp a pattern matches too much, so as an alternate it takes only the lines that show its evidence. */
function untimedAlternates(known: readonly Format[]): PatternFormat[] {
  return known.flatMap((format) => {
    const { evidence } = format;
    if (format.syntax !== 'pattern' || hasOwnTime(format) || !evidence || !('line' in evidence)) return [];
    // A message may mention a time of day. That matters only when the format is chosen for a whole source.
    const line = evidence.line.replace(NO_CLOCK, '^');
    const pattern = format.pattern.map((source) => `^(?=${line.replace(/^\^/, '')})${source.replace(/^\^/, '')}`);
    return { ...format, pattern, evidence: { ...evidence, line } };
  });
}

/** Removes the time keys that fitting gave a JSON format from the records of another dialect, which declares them. */
function withoutTimeKeysOf(dialect: Format, format: Format, known: readonly Format[]): Format {
  const declaredKeys = ({ name }: Format): readonly string[] => {
    const declared = known.find((other) => other.name === name);
    return declared?.syntax === 'json' ? declared.keys.time : [];
  };
  if (format.syntax !== 'json') return format;
  const [own, foreign] = [declaredKeys(format), declaredKeys(dialect)];
  const time = format.keys.time.filter((key) => own.includes(key) || !foreign.includes(key));
  return time.length < format.keys.time.length ? { ...format, keys: { ...format.keys, time } } : format;
}

class AlternateSearch {
  choice: FormatChoice;
  reads: LineRead[];

  readonly #lines: readonly SampleLine[];
  readonly #codec: Codec;

  constructor(main: FormatChoice, lines: readonly SampleLine[], codec: Codec) {
    this.choice = main;
    this.#lines = lines;
    this.#codec = codec;
    this.reads = readSample(main.format, lines, codec);
  }

  get isMixed(): boolean {
    return this.choice.format.alternates !== undefined;
  }

  /** The lines that no format reads yet, and that may be records. */
  unmatched(): SampleLine[] {
    return this.#lines.filter(
      (line, index) =>
        !this.reads[index]!.recognised && mayBeRecord(spanOf(line)) && !isTraceLine(spanOf(line), this.#codec),
    );
  }

  /** Also those that do not look like records: a format without timestamps is told by its evidence alone. */
  unrecognised(): SampleLine[] {
    return this.#lines.filter((line, index) => !this.reads[index]!.recognised && isUnindented(line));
  }

  /** The lines that a format reads, but without a time or without a level. */
  incomplete(): SampleLine[] {
    return this.#lines.filter((_, index) => {
      const read = this.reads[index]!;
      return read.recognised && !(hasTime(read) && read.hasLevel);
    });
  }

  /** Adds a format to the list if it takes lines, and those are entries. */
  offer({ format: candidate, dayOrder = null, warnings = [] }: Partial<FormatChoice> & { format: Format }): void {
    const { format } = this.choice;
    const alternates = [...(format.alternates ?? []), candidate];
    if (alternates.length > MAX_ALTERNATES) return;
    const mixed = { ...format, alternates };
    const lines = this.#lines;
    const [before, after] = [this.reads, readSample(mixed, lines, this.#codec)];
    const taken = [...lines.keys()].filter((index) => findsMore(after[index]!, before[index]!));
    if (this.#areOwnContinuations(taken, after)) return;
    if (!areEntries(taken, candidate, { lines, before, after, formats: lineFormatsOf(format) })) return;
    this.reads = after;
    this.choice = {
      format: mixed,
      dayOrder: this.choice.dayOrder ?? dayOrder,
      warnings: distinctWarnings([...this.choice.warnings, ...warnings]),
    };
  }

  /** Like `offer`, but the dialect also takes the records that an earlier format reads with one of its time keys. */
  offerDialect(dialect: Format, narrow: (format: Format) => Format): void {
    const formats = lineFormatsOf(this.choice.format);
    const narrowed = formats.map(narrow);
    if (narrowed.some((format, index) => format !== formats[index])) {
      const [main, ...alternates] = narrowed;
      const trial = new AlternateSearch({ ...this.choice, format: { ...main!, alternates } }, this.#lines, this.#codec);
      trial.offer({ format: dialect });
      const isAdded = lineFormatsOf(trial.choice.format).length > formats.length;
      if (isAdded && !this.reads.some((read, index) => findsMore(read, trial.reads[index]!))) {
        this.choice = trial.choice;
        this.reads = trial.reads;
        return;
      }
    }
    this.offer({ format: dialect });
  }

  /** A format may leave lines out on purpose that begin like its headers, as with PostgreSQL's DETAIL and logcat's traces. */
  #areOwnContinuations(taken: readonly number[], after: readonly LineRead[]): boolean {
    const lines = this.#lines;
    const shapes = new Set(lines.filter((_, at) => this.reads[at]!.recognised).map((line) => shapeOf(spanOf(line))));
    const formats = lineFormatsOf(this.choice.format);
    const alike = taken.filter((at) => {
      const line = lines[at]!;
      if (this.reads[at]!.recognised || !shapes.has(shapeOf(spanOf(line)))) return false;
      return !after[at]!.hasLevel || formats.some((format) => showsEvidence(format, line));
    });
    return 2 * alike.length > taken.length;
  }
}

interface Context {
  lines: readonly SampleLine[];
  known: readonly Format[];
  codec: Codec;
  /** `best` is the result of `detectFormat` for the lines, if that is at hand. */
  choose(lines: readonly SampleLine[], best?: Format): FormatChoice;
}

/** For each specific format whose evidence some of the lines show, those lines. The largest group comes first. */
function groupsByEvidence(lines: readonly SampleLine[], { known, codec }: Context): SampleLine[][] {
  if (lines.length === 0) return [];
  const counter = new EvidenceCounter(lines, codec);
  const specific = known.filter((format) => counter.count(format) > 0 && hasOwnTime(format) && isMixable(format));
  const groups = specific.map((format) => lines.filter((line) => showsEvidence(format, line)));
  const claimed = new Set<SampleLine>();
  return groups
    .sort((a, b) => b.length - a.length)
    .map((group) => group.filter((line) => !claimed.has(line) && claimed.add(line)))
    .filter((group) => group.length > 0);
}

function offerSpecific(search: AlternateSearch, lines: readonly SampleLine[], context: Context): void {
  for (const group of groupsByEvidence(lines, context).slice(0, MAX_ATTEMPTS)) {
    const choice = context.choose(group);
    if (choice.format.evidence && isMixable(choice.format)) search.offer(choice);
  }
}

function offerGeneral(search: AlternateSearch, context: Context): void {
  const { known, codec, choose } = context;
  for (let group of groupBy(search.unmatched(), syntaxOf)) {
    for (let attempt = 0; attempt < MAX_ATTEMPTS && group.length > 0; attempt++) {
      // Given the lines of two known formats at once, inference would cover both with one layout.
      const best = detectFormat(group, known, codec);
      const choice = chooseCommonest(best, { ...context, lines: group }) ?? choose(group, best);
      if (!isMixable(choice.format) || (choice.format.syntax === 'pattern' && !hasOwnTime(choice.format))) break;
      search.offer(choice);
      const reads = readSample(choice.format, group, codec);
      const isRead = hasOwnTime(choice.format) ? hasTime : ({ recognised }: LineRead) => recognised;
      const rest = group.filter((_, index) => !isRead(reads[index]!));
      group = rest.length < group.length ? rest : [];
    }
  }
}

function offerUntimed(search: AlternateSearch, { known, codec }: Context): void {
  const lines = search.unrecognised();
  if (lines.length === 0) return;
  const { format: main } = search.choice;
  // These formats write a whole record on one line, so a line with a level is no part of the message above.
  const isOneLineEach = main.syntax !== 'pattern' || main.name === ACCESS_LOG.name;
  const counter = new EvidenceCounter(lines, codec);
  const shown = untimedAlternates(known.filter(isMixable)).filter((format) => counter.count(format) > 0);
  for (const format of [...shown, ...(isOneLineEach ? [LEVEL_AND_TEXT] : [])])
    if (readSample(format, search.unrecognised(), codec).some(({ recognised }) => recognised)) search.offer({ format });
}

/** A specific format's loosest pattern may accept another writer's timestamped lines and miss their levels. */
function offerTimestampedLines(search: AlternateSearch, { codec }: Context): void {
  const formats = lineFormatsOf(search.choice.format);
  if (!formats.some(({ syntax, evidence }) => syntax === 'pattern' && evidence)) return;
  const foreign = search.incomplete().filter((line) => !formats.some((format) => showsEvidence(format, line)));
  if (foreign.length > 0 && readSample(ISO_LINES, foreign, codec).some(({ hasLevel }) => hasLevel))
    search.offer({ format: ISO_LINES });
}

/** A general format may accept a specific one's lines and miss their levels, or their times. */
function offerForIncomplete(search: AlternateSearch, context: Context): void {
  const { lines, known, codec } = context;
  const incomplete = search.incomplete();
  if (incomplete.length === 0 || (!search.isMixed && incomplete.length > MAX_INCOMPLETE_SHARE * lines.length)) return;
  offerSpecific(search, incomplete, context);
  offerTimestampedLines(search, context);
  const records = incomplete.filter(({ text }) => text.startsWith('{'));
  if (records.length === 0) return;
  const names = lineFormatsOf(search.choice.format).map(({ name }) => name);
  const dialects = known.filter(({ syntax, evidence, name }) => syntax === 'json' && evidence && !names.includes(name));
  const format = detectFormat(records, dialects, codec);
  if (hasOwnTime(format)) search.offerDialect(format, (other) => withoutTimeKeysOf(format, other, known));
}

/** Removes another dialect's own time key from a JSON format that only falls back on it. */
function withoutFallbackOn(dialect: Format, format: Format): Format {
  if (dialect.syntax !== 'json' || format.syntax !== 'json') return format;
  const at = format.keys.time.indexOf(dialect.keys.time[0]!);
  return at > 0 ? { ...format, keys: { ...format.keys, time: format.keys.time.toSpliced(at, 1) } } : format;
}

/** A dialect reads another's records by its fallback keys, but their numeric levels on the wrong scale. */
function offerOwnScales(search: AlternateSearch, { lines, known, codec }: Context): void {
  const formats = lineFormatsOf(search.choice.format).filter(({ evidence }) => evidence);
  if (!formats.some(({ syntax }) => syntax === 'json')) return;
  const counter = new EvidenceCounter(lines, codec);
  for (const dialect of known) {
    if (dialect.level?.scale === undefined || formats.some(({ name }) => name === dialect.name)) continue;
    const narrow = (format: Format): Format => withoutFallbackOn(dialect, format);
    if (formats.some((format) => narrow(format) !== format) && counter.count(dialect) > 0)
      search.offerDialect(dialect, narrow);
  }
}

function withAlternates(main: FormatChoice, context: Context): AlternateSearch {
  const search = new AlternateSearch(main, context.lines, context.codec);
  offerSpecific(search, search.unmatched(), context);
  offerGeneral(search, context);
  offerUntimed(search, context);
  offerForIncomplete(search, context);
  offerOwnScales(search, context);
  return search;
}

/** Chooses a format for the lines of the known one that has the most, `best`, with no other lines to mislead it. */
function chooseCommonest(best: Format, context: Context): FormatChoice | null {
  const { lines, known, codec, choose } = context;
  const reads = readSample(best, lines, codec);
  const recognised = lines.filter((_, index) => hasTime(reads[index]!));
  if (recognised.length === 0) return null;
  const [specific = []] = best.syntax === 'pattern' ? groupsByEvidence(recognised, context) : [];
  if (specific.length >= MIN_MAIN_SHARE * recognised.length) return choose(specific);
  const declared = known.filter(({ name }) => name === best.name);
  return choose(recognised, detectFormat(recognised, declared, codec));
}

function mixAround(best: Format, context: Context): AlternateSearch | null {
  const main = chooseCommonest(best, context);
  const search = main && isMixable(main.format) ? withAlternates(main, context) : null;
  return search?.isMixed ? search : null;
}

const inferredIn = ({ choice }: AlternateSearch): number => lineFormatsOf(choice.format).filter(isInferred).length;

function isBetter(one: AlternateSearch, other: AlternateSearch): boolean {
  const gains = (a: AlternateSearch, b: AlternateSearch): boolean =>
    a.reads.some((read, index) => findsMore(read, b.reads[index]!));
  return !gains(other, one) && (gains(one, other) || inferredIn(one) < inferredIn(other));
}

/** Like `chooseFormat`, and gives the format its alternates. A format or layout that the user names gets none. */
export function chooseFormats(
  lines: readonly SampleLine[],
  known: readonly Format[],
  codec: Codec,
  overrides: FormatOverrides,
  modified?: Micros,
): FormatChoice {
  const choose: Context['choose'] = (some, best) => chooseFormat(some, known, codec, overrides, modified, best);
  if (overrides.format || overrides.timeFormat !== undefined) return choose(lines);
  const context = { lines, known, codec, choose };
  const best = detectFormat(lines, known, codec);
  const leavesRecords =
    isMixable(best) &&
    new AlternateSearch({ format: best, dayOrder: null, warnings: [] }, lines, codec).unmatched().length > 0;
  const mix = leavesRecords ? mixAround(best, context) : null;
  // Known formats account for every record, so inference, which takes far longer, has nothing to add.
  if (mix && inferredIn(mix) === 0 && mix.unmatched().length === 0) return mix.choice;

  const main = choose(lines, best);
  if (!isMixable(main.format)) return main;
  const search = withAlternates(main, context);
  // An inferred layout can cover two known formats, and find their times but few of their fields.
  const rival = leavesRecords || !(search.isMixed || isInferred(main.format)) ? mix : mixAround(best, context);
  return (rival && isBetter(rival, search) ? rival : search).choice;
}
