import { levelNamed } from '../../../entry/level-words.ts';
import type { Micros } from '../../../time/micros.ts';
import { NO_OFFSET } from '../../../time/timestamp.ts';
import { PLAIN_TEXT } from '../../builtin/general.ts';
import type { FormatChoice } from '../lines/choose-format.ts';
import { countRecognised } from '../lines/detect-format.ts';
import type { Format, Wrapper } from '../../definition/format.ts';
import { Parser } from '../../parse/parser.ts';
import { WALL_CLOCK, hasOwnTime, lacksOf } from '../../definition/parse-settings.ts';
import type { SampleLine } from '../../definition/sample-line.ts';
import { visitSample, type StructureSearch } from './structure-search.ts';
import { textOf } from '../../parse/core/structure.ts';
import { zoneShownBy } from '../../parse/wrapper/complete-timestamp.ts';
import { NO_ORIGIN } from '../../parse/wrapper/envelope.ts';
import { InnerLines, envelopeFor } from '../../parse/wrapper/inner-lines.ts';
import { compileEnvelopeTime } from '../../parse/wrapper/wrapped-lines.ts';
import { distinctWarnings } from '../../../warning.ts';

/** Runtimes write all nine digits where they put a timestamp in front of a line. */
const RUNTIME_TIMESTAMP = String.raw`\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{9}(?:Z|[+-]\d\d:\d\d)(?: |$)`;

/** How a wrapped line begins. The group is the name of the service, where there are several. */
const LINE_STARTS: Record<Wrapper['kind'], RegExp> = {
  docker: /^\{ ?"log": ?"(?=.{8000}|.*"stream": ?"std(?:out|err)")/,
  cri: /^\d{4}-\d\d-\d\dT\S+ std(?:out|err) [FP](?:[ :]|$)/,
  compose: /^([a-z\d][\w.-]*[-_]\d+(?= +\|)|[a-z][\w.-]*(?= {2,}\|)) +\|(?: |$)/,
  kubectl: /^\[pod\/([^\s\]]+)\](?: |$)/,
  timestamps: new RegExp(`^${RUNTIME_TIMESTAMP}`),
};
const TIMESTAMP_AFTER_PREFIX = new RegExp(String.raw`^\S+ +(?:\| )?${RUNTIME_TIMESTAMP}`);
/** Runtimes split lines at 8 or 16 KiB. */
const LONG_LINE = 8000;
const MAX_SERVICES = 12;

interface InnerLine extends SampleLine {
  service: string;
  /** The time in the wrapper's timestamp. */
  time: Micros;
}

function unwrap(wrapper: Wrapper, { lines, codec }: StructureSearch): InnerLine[] {
  const envelope = envelopeFor(wrapper, codec);
  const readTime = compileEnvelopeTime(envelope, codec);
  const inner = new InnerLines(envelope);
  const found: InnerLine[] = [];
  let splitOrigin = NO_ORIGIN;
  let nextOffset = Infinity;
  const hasLongLines = lines.some(({ text }) => text.length >= LONG_LINE);
  visitSample(lines, (cursor, { offset, text, bytes: own }) => {
    const origin = inner.originAt(cursor);
    // After a gap in the sample, nothing tells whether the line above was split.
    // The sample may also cut a line off before it names its stream.
    const isCutPiece = splitOrigin !== NO_ORIGIN && !text.endsWith('}') && wrapper.kind === 'docker';
    const isLaterPiece = origin === splitOrigin || isCutPiece || (hasLongLines && offset > nextOffset + LONG_LINE / 8);
    nextOffset = offset + own.length;
    splitOrigin = envelope.isPartial ? origin : NO_ORIGIN;
    if (isLaterPiece || origin === NO_ORIGIN) return;
    const time = readTime(cursor.bytes);
    const { bytes, start, end } = inner.open(cursor, origin, false);
    const service = LINE_STARTS[wrapper.kind].exec(text)?.[1] ?? '';
    found.push({ offset, bytes: bytes.slice(start, end), text: textOf(inner, codec), service, time });
  });
  return found;
}

/**
 * The UTC offset of inner timestamps without a zone, if they are consistently that far from the wrapper's timestamps.
 */
function zoneOf(format: Format, lines: readonly InnerLine[], { codec }: StructureSearch): number | undefined {
  const parser = new Parser(format, WALL_CLOCK, codec);
  const shown = lines.flatMap(({ bytes, time }) => {
    parser.startsEntry(bytes, 0, bytes.length, 0, false);
    const { timestamp } = parser;
    return Number.isNaN(parser.time) || timestamp.isEpoch || timestamp.offset !== NO_OFFSET
      ? []
      : [zoneShownBy(timestamp, time)];
  });
  const zones = shown.filter((zone) => zone !== null).sort((a, b) => a - b);
  // A line or two may be a round number of minutes late by chance.
  const isEnough = zones.length >= 0.8 * shown.length && (zones.length >= 3 || zones.every((zone) => zone === 0));
  return isEnough ? zones[zones.length >> 1] : undefined;
}

/** The lines of each service, the busiest first. */
function byService(lines: readonly InnerLine[]): InnerLine[][] {
  const names = [...new Set(lines.map(({ service }) => service))];
  return names.map((name) => lines.filter(({ service }) => service === name)).sort((a, b) => b.length - a.length);
}

/** Gives each further service a format of its own, unless the busiest one's reads it as well. */
function withOthers(
  choice: FormatChoice,
  wrapper: Wrapper,
  services: InnerLine[][],
  search: StructureSearch,
): FormatChoice {
  const main = choice.format;
  const warnings = [...choice.warnings];
  const others = services.flatMap((own) => {
    const name = own[0]!.service;
    const { format, warnings: ownWarnings } = search.chooseInner(own);
    const count = (candidate: Format): number => countRecognised(candidate, own, search.codec);
    if (format.name === main.name && hasOwnTime(format) === hasOwnTime(main) && count(main) >= count(format)) return [];
    // Missing years and dates are inferred once for a source, so all its timestamps must lack the same units.
    if (wrapper.timestamped || !hasOwnTime(format) || lacksOf(format) === lacksOf(main)) {
      warnings.push(...ownWarnings);
      return [{ name, format }];
    }
    warnings.push({
      code: 'service-timestamps-ignored',
      message: `The timestamps of ${name} cannot be dated beside the others', so its entries have no time. Save the log again with the --timestamps option of docker or kubectl.`,
      data: { service: name },
    });
    return [{ name, format: PLAIN_TEXT }];
  });
  return { ...choice, warnings: distinctWarnings(warnings), format: { ...main, wrapper: { ...wrapper, others } } };
}

/** Detects the declared wrapper, and the format inside it. With `isZoneGiven`, the inner zone is not derived. */
export function findWrapper(
  declared: Format,
  kind: Wrapper['kind'],
  search: StructureSearch,
  isZoneGiven: boolean,
): FormatChoice | null {
  const wrapped = search.lines.filter(({ text }) => {
    const match = LINE_STARTS[kind].exec(text);
    // `info  | text` has a level in front, not a service.
    return match !== null && levelNamed(match[1] ?? '') === null;
  });
  const written = search.lines.filter(({ text }) => text !== '');
  if (wrapped.length === 0 || (!search.isForced && 2 * wrapped.length < written.length)) return null;

  const isPrefix = kind === 'compose' || kind === 'kubectl';
  const timestamped = !isPrefix || wrapped.every(({ text }) => TIMESTAMP_AFTER_PREFIX.test(text));
  // Docker splits only long lines, and a log has whole ones too.
  const rejoined = kind === 'docker' && wrapped.every(({ text }) => text.length < LONG_LINE && !/\\n"[,}]/.test(text));
  const wrapper = { kind, timestamped, rejoined };
  const lines = unwrap(wrapper, search);
  const services = byService(lines);
  const choice = search.chooseInner(services[0] ?? []);
  const inner = choice.format;
  // A program's own timestamp may have nine digits too. Only a record or another timestamp after it shows a wrapper.
  const hasLeadingTimestamp = hasOwnTime(inner) && 2 * countRecognised(inner, lines, search.codec) > lines.length;
  if (kind === 'timestamps' && !search.isForced && inner.syntax !== 'json' && !hasLeadingTimestamp) return null;

  const zone = timestamped && !isZoneGiven && inner.time?.zone === undefined ? zoneOf(inner, lines, search) : undefined;
  const { format, ...rest } = withOthers(choice, { ...wrapper, zone }, services.slice(1, MAX_SERVICES), search);
  return { ...rest, format: { ...format, name: declared.name, title: `${declared.title}: ${inner.title}` } };
}
