import { levelNamed } from '../../../entry/level-words.ts';
import { PLAIN_TEXT } from '../../builtin/general.ts';
import type { FormatChoice } from '../lines/choose-format.ts';
import { countRecognised } from '../lines/detect-format.ts';
import type { Format, Wrapper } from '../../definition/format.ts';
import { hasOwnTime, lacksOf } from '../../definition/parse-settings.ts';
import { zoneOf, type InnerLine } from './inner-records.ts';
import { visitSample, type StructureSearch } from './structure-search.ts';
import { textOf } from '../../parse/core/structure.ts';
import { WrapperTime, isAbsolute } from '../../parse/wrapper/complete-timestamp.ts';
import { NO_ORIGIN } from '../../parse/wrapper/envelope.ts';
import { InnerLines, envelopeFor } from '../../parse/wrapper/inner-lines.ts';
import { compileEnvelopeTime } from '../../parse/wrapper/wrapped-lines.ts';
import { distinctWarnings } from '../../../warning.ts';

type RuntimeKind = Exclude<Wrapper['kind'], 'prefix'>;

/** Runtimes write all nine digits where they put a timestamp in front of a line. */
const RUNTIME_TIMESTAMP = String.raw`\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{9}(?:Z|[+-]\d\d:\d\d)(?: |$)`;

/** How a wrapped line begins. The group is the name of the service, where there are several. */
const LINE_STARTS: Record<RuntimeKind, RegExp> = {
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

export interface ServiceLine extends InnerLine {
  service: string;
  /** Whether `time` is an instant, rather than a time as written. */
  isAbsolute: boolean;
}

function serviceReader({ kind, prefix }: Wrapper): (text: string) => string {
  if (kind !== 'prefix') return (text) => LINE_STARTS[kind].exec(text)?.[1] ?? '';
  const expression = new RegExp(prefix!.pattern);
  return (text) => {
    const groups = expression.exec(text)?.groups;
    return prefix!.origin.map((name) => groups?.[name]).join('');
  };
}

/** The sampled lines that have the wrapper, without it. */
export function unwrap(wrapper: Wrapper, { lines, codec }: StructureSearch): ServiceLine[] {
  const envelope = envelopeFor(wrapper, codec);
  const wrapperTime = new WrapperTime();
  const readTime = compileEnvelopeTime(wrapper, envelope, wrapperTime.timestamp, codec);
  const serviceOf = serviceReader(wrapper);
  const inner = new InnerLines(envelope);
  const found: ServiceLine[] = [];
  const splitOrigins = new Set<number>();
  let isSplitAbove = false;
  let nextOffset = Infinity;
  const hasLongLines = envelope.decodeMarkers.length > 0 && lines.some(({ text }) => text.length >= LONG_LINE);
  visitSample(lines, (cursor, { offset, text, bytes: own }) => {
    const origin = inner.originAt(cursor);
    // After a gap in the sample, nothing tells whether the line above was split.
    // The sample may also cut a line off before it names its stream.
    const isCutPiece = isSplitAbove && !text.endsWith('}') && wrapper.kind === 'docker';
    const isLaterPiece =
      splitOrigins.delete(origin) || isCutPiece || (hasLongLines && offset > nextOffset + LONG_LINE / 8);
    nextOffset = offset + own.length;
    isSplitAbove = origin !== NO_ORIGIN && envelope.isPartial;
    if (isSplitAbove) splitOrigins.add(origin);
    if (isLaterPiece || origin === NO_ORIGIN) return;
    const time = readTime(cursor.bytes) ? wrapperTime.time : NaN;
    const { bytes, start, end } = inner.open(cursor, origin, false);
    const line = { offset, bytes: bytes.slice(start, end), text: textOf(inner, codec) };
    found.push({ ...line, service: serviceOf(text), time, isAbsolute: isAbsolute(wrapperTime.timestamp) });
  });
  return found;
}

/** The lines of each service, the busiest first. */
export function byService(lines: readonly ServiceLine[]): ServiceLine[][] {
  const names = [...new Set(lines.map(({ service }) => service))];
  return names.map((name) => lines.filter(({ service }) => service === name)).sort((a, b) => b.length - a.length);
}

/** Gives each further service a format of its own, unless the busiest one's reads it as well. */
function withOthers(
  choice: FormatChoice,
  wrapper: Wrapper,
  services: ServiceLine[][],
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
  kind: RuntimeKind,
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
  return wrapChoice(declared, wrapper, choice, services, search, isZoneGiven);
}

/** Puts the wrapper around `choice`, the main format, and chooses those of the services that need their own. */
export function wrapChoice(
  declared: Format,
  wrapper: Wrapper,
  choice: FormatChoice,
  services: ServiceLine[][],
  search: StructureSearch,
  isZoneGiven: boolean,
): FormatChoice {
  const inner = choice.format;
  const lines = services.flat();
  // A runtime's main format is its busiest service's, which therefore needs no other.
  const others = services.slice(wrapper.kind === 'prefix' ? 0 : 1, MAX_SERVICES);
  const derivesZone = lines.some((line) => line.isAbsolute) && !isZoneGiven && inner.time?.zone === undefined;
  const zone = derivesZone ? zoneOf(inner, lines, search.codec) : undefined;
  const { format, ...rest } = withOthers(choice, { ...wrapper, zone }, others, search);
  return { ...rest, format: { ...format, name: declared.name, title: `${declared.title}: ${inner.title}` } };
}
