import { STORE_FORMAT, isStoreSample } from '../../syslog/store-format.ts';
import type { Codec } from '../../text/codec.ts';
import type { Micros } from '../../time/micros.ts';
import { chooseFormat, type FormatChoice, type FormatWishes } from '../choose-format.ts';
import { countRecognised, fitFormat } from '../detect-format.ts';
import type { Format } from '../format.ts';
import { isStructured, isTimed } from '../reading.ts';
import { isUnindented, type SampleLine } from '../sample-line.ts';
import { findWrapper } from '../wrapper/find-wrapper.ts';
import { findCmTrace } from './find-cmtrace.ts';
import { findDirectives } from './find-directives.ts';
import { eventsWarning, findEvents } from './find-events.ts';
import { arrayWarning, findObjects } from './find-objects.ts';
import { findTable } from './find-table.ts';
import type { Search } from './finding.ts';

type Wishes = FormatWishes & { zone?: string };

function find(declared: Format, search: Search, wishes: Wishes): FormatChoice | null {
  if (declared.wrapper) return findWrapper(declared, declared.wrapper.kind, search, wishes.zone !== undefined);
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

/** A user's own pattern for the lines as they stand outranks any guess at their structure. */
function isClaimed(lines: readonly SampleLine[], known: readonly Format[], codec: Codec): boolean {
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
 * The format to read a source in. Wrappers, tables and records of several lines are known by their shape, and what is
 * inside them is chosen as the lines of any other source are.
 */
export function chooseStructure(
  lines: readonly SampleLine[],
  known: readonly Format[],
  codec: Codec,
  wishes: Wishes,
  modified?: Micros,
): FormatChoice {
  const wished = wishes.format;
  if (!wished && wishes.timeFormat === undefined && isStoreSample(lines))
    return { format: STORE_FORMAT, dayOrder: null, warnings: [] };
  const isForced = wished !== undefined && isStructured(wished);
  const innerWishes = isForced ? { ...wishes, format: undefined } : wishes;
  const byLines = known.filter((format) => !isStructured(format));
  const searchFor = (declared: Format): Search => ({
    lines,
    codec,
    isForced,
    chooseInner(inner, candidates = byLines) {
      // A wrapper may hold objects or events of several lines, but no other wrapper and no header.
      const nested = known.filter(({ syntax, wrapper }) => syntax !== 'cells' && !wrapper);
      return declared.wrapper
        ? chooseStructure(inner, nested, codec, innerWishes, modified)
        : chooseFormat(inner, candidates, codec, innerWishes, modified);
    },
  });

  let candidates = isForced ? [wished] : known.filter(isStructured);
  if (wished && !isForced) {
    const readsAsItIs = countRecognised(fitFormat(wished, lines, codec), lines, codec) > 0;
    candidates = readsAsItIs ? [] : candidates.filter((structure) => mayHold(structure, wished));
  }
  let choice: FormatChoice | null = null;
  for (const declared of candidates) choice ??= find(declared, searchFor(declared), wishes);
  if (choice && !wished && isClaimed(lines, known, codec)) choice = null;
  if (!choice && isForced) {
    const warnings =
      lines.length > 0 ? [`The sampled lines do not fit the format ${wished.name}. Check it against the log.`] : [];
    choice = { format: wished, dayOrder: null, warnings };
  }
  choice ??= chooseFormat(lines, byLines, codec, wishes, modified);
  const unsplit = arrayWarning(lines) ?? eventsWarning(lines);
  return unsplit === null || choice.warnings.includes(unsplit)
    ? choice
    : { ...choice, warnings: [...choice.warnings, unsplit] };
}
