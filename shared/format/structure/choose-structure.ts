import { STORE_FORMAT, isStoreSample } from '../../syslog/store-format.ts';
import type { Codec } from '../../text/codec.ts';
import type { Micros } from '../../time/micros.ts';
import { chooseFormat, type FormatChoice, type FormatWishes } from '../choose-format.ts';
import { countRecognised, fitFormat } from '../detect-format.ts';
import type { Format } from '../format.ts';
import { isStructured, isTimed } from '../reading.ts';
import { isUnindented, type SampleLine } from '../sample-line.ts';
import { findWrapper } from '../wrapper/find-wrapper.ts';
import { findDirectives } from './find-directives.ts';
import { eventsWarning, findCmTrace, findEvents } from './find-events.ts';
import { arrayWarning, findObjects } from './find-objects.ts';
import { findTable } from './find-table.ts';
import type { Search } from './finding.ts';

type Overrides = FormatWishes & { zone?: string };

function find(declared: Format, search: Search, overrides: Overrides): FormatChoice | null {
  if (declared.wrapper) return findWrapper(declared, declared.wrapper.kind, search, overrides.zone !== undefined);
  if (declared.syntax === 'pattern') return null;
  switch (declared.records?.kind) {
    case 'objects':
      return findObjects(declared, search);
    case 'table':
      return findTable(declared, search);
    case 'w3c':
      return findDirectives(declared, search);
    case 'cmtrace':
      return findCmTrace(declared, search);
    case 'xml':
      return findEvents(declared, declared.records.element, search);
    default:
      return null;
  }
}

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
  if (!requested && overrides.timeFormat === undefined && isStoreSample(lines))
    return { format: STORE_FORMAT, dayOrder: null, warnings: [] };
  const isForced = requested !== undefined && isStructured(requested);
  const innerOverrides = isForced ? { ...overrides, format: undefined } : overrides;
  const byLines = known.filter((format) => !isStructured(format));
  const searchFor = (declared: Format): Search => ({
    lines,
    codec,
    isForced,
    chooseInner(inner, candidates = byLines) {
      // A wrapper may hold objects or events of several lines, but no other wrapper and no header.
      const nested = known.filter(({ syntax, wrapper }) => syntax !== 'cells' && !wrapper);
      return declared.wrapper
        ? chooseStructure(inner, nested, codec, innerOverrides, modified)
        : chooseFormat(inner, candidates, codec, innerOverrides, modified);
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
    const warnings =
      lines.length > 0 ? [`The sampled lines do not fit the format ${requested.name}. Check it against the log.`] : [];
    choice = { format: requested, dayOrder: null, warnings };
  }
  choice ??= chooseFormat(lines, byLines, codec, overrides, modified);
  const unsplit = arrayWarning(lines) ?? eventsWarning(lines);
  return unsplit === null || choice.warnings.includes(unsplit)
    ? choice
    : { ...choice, warnings: [...choice.warnings, unsplit] };
}
