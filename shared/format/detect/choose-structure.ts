import { OTLP_STORE_FORMAT, isOtlpStoreSample } from '../builtin/otlp-store.ts';
import { STORE_FORMAT, isStoreSample } from '../builtin/syslog-store.ts';
import type { Codec } from '../../text/codec.ts';
import type { Micros } from '../../time/micros.ts';
import { chooseFormats } from './lines/choose-alternates.ts';
import { chooseFormat, type FormatChoice, type FormatOverrides } from './lines/choose-format.ts';
import { countRecognised, fitFormat } from './lines/detect-format.ts';
import type { Format } from '../definition/format.ts';
import { isStructured, isTimed } from '../definition/parse-settings.ts';
import { isUnindented, type SampleLine } from '../definition/sample-line.ts';
import { findWrapper } from './structure/find-wrapper.ts';
import { findOtlp } from './structure/find-otlp.ts';
import { findPayload } from './structure/find-payload.ts';
import { findPrefix, withInnerPrefix } from './structure/find-prefix.ts';
import { findW3c } from './structure/find-w3c.ts';
import { eventsWarning, findCmTrace, findXmlEvents } from './structure/find-markup.ts';
import { arrayWarning, findObjects } from './structure/find-objects.ts';
import { findTextRecords } from './structure/find-text-records.ts';
import { findTable } from './structure/find-table.ts';
import type { StructureSearch } from './structure/structure-search.ts';
import type { Warning } from '../../warning.ts';
import { resultsWarning } from './structure/find-results.ts';

type Overrides = FormatOverrides & { zone?: string };

function find(declared: Format, search: StructureSearch, overrides: Overrides): FormatChoice | null {
  // Unless a format was requested, a prefix is looked for later, when there is a format to compare it with.
  if (declared.wrapper?.kind === 'prefix')
    return overrides.format ? findPrefix(declared, null, search, overrides.zone !== undefined) : null;
  if (declared.wrapper) return findWrapper(declared, declared.wrapper.kind, search, overrides.zone !== undefined);
  if (declared.syntax === 'pattern') return null;
  switch (declared.records?.kind) {
    case 'objects':
      return findObjects(declared, search);
    case 'table':
      return findTable(declared, search);
    case 'w3c':
      return findW3c(declared, search);
    case 'otlp':
      return findOtlp(declared, search);
    case 'text':
      return findTextRecords(declared, declared.records, search);
    case 'cmtrace':
      return findCmTrace(declared, search);
    case 'xml':
      return findXmlEvents(declared, declared.records.element, search);
    default:
      return null;
  }
}

const isPrefix = ({ wrapper }: Format): boolean => wrapper?.kind === 'prefix';

/** Whether what a format reads could be the content of this structure. */
const mayHold = (structure: Format, inner: Format): boolean =>
  structure.wrapper !== undefined || (structure.syntax === 'json' && inner.syntax === 'json');

/** Whether a user's pattern format reads most of the raw lines. That takes precedence over any detected structure. */
function isReadByUserFormat(lines: readonly SampleLine[], known: readonly Format[], codec: Codec): boolean {
  const top = lines.filter(isUnindented);
  return known.some(
    (format) =>
      format.syntax === 'pattern' &&
      format.file !== undefined &&
      isTimed(format) &&
      2 * countRecognised(format, top, codec) >= top.length,
  );
}

/**
 * Chooses a source's format: the entry point of detection. Wrappers, tables and multi-line records are recognised by
 * their structure, and the format inside them is chosen like that of any other lines.
 */
export function chooseStructure(
  lines: readonly SampleLine[],
  known: readonly Format[],
  codec: Codec,
  overrides: Overrides,
  modified?: Micros,
): FormatChoice {
  const requested = overrides.format;
  if (!requested && overrides.timeFormat === undefined) {
    if (isStoreSample(lines)) return { format: STORE_FORMAT, dayOrder: null, warnings: [] };
    if (isOtlpStoreSample(lines)) return { format: OTLP_STORE_FORMAT, dayOrder: null, warnings: [] };
  }
  const isForced = requested !== undefined && isStructured(requested);
  const innerOverrides = isForced ? { ...overrides, format: undefined } : overrides;
  const byLines = known.filter((format) => !isStructured(format));
  const searchFor = (declared: Format): StructureSearch => ({
    lines,
    codec,
    isForced,
    chooseInner(inner, candidates = byLines) {
      // A wrapper may hold objects or events of several lines, but no other wrapper and no header.
      const nested = known.filter(({ syntax, wrapper }) => syntax !== 'cells' && !wrapper);
      if (!declared.wrapper) return chooseFormat(inner, candidates, codec, innerOverrides, modified);
      const choice = chooseStructure(inner, nested, codec, innerOverrides, modified);
      // A timestamp and then a prefix are simply a longer prefix.
      const isRuntime = declared.wrapper.kind !== 'prefix' && declared.wrapper.kind !== 'timestamps';
      const prefix = isRuntime && !innerOverrides.format ? known.find(isPrefix) : undefined;
      return prefix ? withInnerPrefix(prefix, choice, { ...searchFor(prefix), lines: inner, isForced: false }) : choice;
    },
  });

  let candidates = isForced ? [requested] : known.filter(isStructured);
  if (requested && !isForced) {
    const readsAsItIs = countRecognised(fitFormat(requested, lines, codec), lines, codec) > 0;
    candidates = readsAsItIs ? [] : candidates.filter((structure) => mayHold(structure, requested));
  }
  let choice: FormatChoice | null = null;
  for (const declared of candidates) choice ??= find(declared, searchFor(declared), overrides);
  if (choice && !requested && isReadByUserFormat(lines, known, codec)) choice = null;
  if (!choice && isForced) {
    const message = `The sampled lines do not fit the format ${requested.name}. Check it against the log.`;
    const warnings: Warning[] =
      lines.length > 0 ? [{ code: 'format-mismatch', message, data: { format: requested.name } }] : [];
    choice = { format: requested, dayOrder: null, warnings };
  }
  const isZoneGiven = overrides.zone !== undefined;
  if (!choice) {
    choice = chooseFormats(lines, byLines, codec, overrides, modified);
    const prefix = requested ? undefined : known.find(isPrefix);
    if (prefix) choice = findPrefix(prefix, choice.format, searchFor(prefix), isZoneGiven) ?? choice;
  }
  if (!requested && overrides.timeFormat === undefined) {
    // A payload is one record, perhaps as a container runtime or a process manager wrote it.
    const inPayload = known.filter(
      (format) => !isStructured(format) || /^(?:docker|cri)$/.test(format.name) || isPrefix(format),
    );
    const chooseInner = (inner: readonly SampleLine[]): FormatChoice =>
      chooseStructure(inner, inPayload, codec, overrides, modified);
    choice = findPayload(choice, { lines, codec, isForced, chooseInner }, isZoneGiven);
  }
  const unsplit = arrayWarning(lines) ?? eventsWarning(lines) ?? resultsWarning(lines);
  return unsplit === null || choice.warnings.some(({ message }) => message === unsplit.message)
    ? choice
    : { ...choice, warnings: [...choice.warnings, unsplit] };
}
