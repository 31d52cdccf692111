// A source's sample can miss a rare format. A small log is checked for one before an operation. In a large one, the
// operation itself comes across it, and then runs again, resumes or warns.
import { formatsOf } from '../../../../shared/format/definition/parse-settings.ts';
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import type { Query } from '../../../../shared/query/query.ts';
import { requiredLiterals, type Literal } from '../../../../shared/query/required-literals.ts';
import { isUnindented } from '../../../../shared/format/definition/sample-line.ts';
import { shareOf } from '../../../../shared/format/detect/sample/tally.ts';
import type { VerbatimParts } from '../../../../shared/format/parse/core/syntax.ts';
import { verbatimPartsInAny } from '../../../../shared/format/parse/core/unnamed-fields.ts';
import { TIMED_ENTRY } from '../../core/blocks/find-entry-start.ts';
import { knownFormats } from '../../core/formats/known-formats.ts';
import { sampleLines } from '../../core/source/sample-lines.ts';
import { createWarning, type Warning } from '../../../../shared/warning.ts';
import type { Source } from '../../core/source/source.ts';
import type { SourceSet } from '../../sources/source-set/source-set.ts';
import type { Call } from './call.ts';
import { indexSources } from './index-sources.ts';
import type { SelectOptions } from './options.ts';

/** With the addon, this takes about a hundredth of a second. */
const MAX_CHECKED_BYTES = 8 * 1024 * 1024;
/** Detection has fetched most of such a file already. */
const MAX_CHECKED_REMOTE_BYTES = 1024 * 1024;
/** One run nearly always reveals all formats, but the lines of one can crowd out another's. */
const MAX_RUNS = 3;

/** Adds the formats that reading has revealed, and returns the sources that gained one. */
export function addRevealedFormats({ slots, warnings }: SourceSet): Source[] {
  const gained = slots.all.filter((slot) => slots.addFormats(slot)).map(({ source }) => source);
  // Records that no format reads have now become warnings.
  warnings.changes.emit();
  return gained;
}

/**
 * The literals that a search would skip to, if a matching line in a format that the source does not have yet could
 * lack them all. An access line has a status, but not the word.
 */
function unsafeLiterals({ parser }: Source, query: Query): Literal[] | null {
  const { escapesText, decodeMarkers, codec } = parser;
  function verbatimParts(field: string): VerbatimParts {
    const own = parser.verbatimParts(field);
    const other = verbatimPartsInAny(knownFormats(), field);
    return own === 'name and value' || other === 'nothing' ? other : own;
  }
  const literals = requiredLiterals(query, parser);
  const safe = requiredLiterals(query, { escapesText, decodeMarkers, codec, verbatimParts });
  return safe?.every(({ text }) => literals?.some((literal) => literal.text === text)) ? null : literals;
}

function isInMostLines(literals: readonly Literal[], { spec, parser }: Source): boolean {
  const lines = sampleLines(spec.extent, parser.codec, []).filter(isUnindented);
  return shareOf(lines, ({ text }) => literals.some((literal) => text.includes(literal.text))) > 0.5;
}

/**
 * Makes sure that an operation comes across the lines of any format that could match its query. It reads the smallest
 * sources whole, as far as that takes no noticeable time. Returns whether the search must not skip lines.
 */
export async function checkSources(
  sourceSet: SourceSet,
  { query: text = '', assumeSorted }: SelectOptions,
  call: Call,
): Promise<boolean> {
  const query = parseQuery(text);
  let bytesLeft = assumeSorted ? 0 : MAX_CHECKED_BYTES;
  let readsAllLines = false;
  for (const source of sourceSet.sources.toSorted((a, b) => a.size - b.size)) {
    const { format, timeFormat } = source.overrides;
    const { remote } = source.spec.extent.byteSource;
    if ((!remote || source.size <= MAX_CHECKED_REMOTE_BYTES) && (bytesLeft -= source.size) >= 0) {
      await remote?.fetch([{ from: 0, until: source.size }], { signal: call.signal });
      source.scanForFormats();
      continue;
    }
    const literals = query && (format ?? timeFormat) === undefined ? unsafeLiterals(source, query) : null;
    if (literals === null) continue;
    // Where little would be skipped, it is cheapest not to. Otherwise the index is the fastest way through all lines.
    if (assumeSorted || isInMostLines(literals, source)) readsAllLines = true;
    else await indexSources([source], call);
  }
  addRevealedFormats(sourceSet);
  return readsAllLines;
}

/**
 * A binary search sees only the times of known formats. In a sorted source, lines of another format that are on the
 * wrong side of an offset that it found can only be in the entry above that offset.
 */
export function checkEntryAbove(source: Source, offset: number): void {
  const above = source.finder.lastEntryStart(0, offset, TIMED_ENTRY);
  source.scanRangeForFormats(above?.offset ?? 0, offset);
}

/** Runs work that has no effect but its result, again if it revealed a format. Only the last run's warnings count. */
export async function withAllFormats<Result>(
  sourceSet: SourceSet,
  call: Call,
  work: (call: Call) => Promise<Result>,
): Promise<Result> {
  for (let run = 1; ; run++) {
    const warnings: Warning[] = [];
    const { signal, onProgress } = call;
    const result = await work({ signal, onProgress, onWarning: (warning) => void warnings.push(warning) });
    if (run < MAX_RUNS && addRevealedFormats(sourceSet).length > 0) continue;
    for (const warning of warnings) call.onWarning(warning);
    return result;
  }
}

export async function checkAllSources(sourceSet: SourceSet, call: Call): Promise<void> {
  await withAllFormats(sourceSet, call, (own) => indexSources(sourceSet.sources, own));
}

export function lateFormatWarning({ name, spec }: Source): Warning {
  const formats = formatsOf(spec.settings.format);
  const message =
    `${name} turned out to mix formats (${formats.map(({ title }) => title).join('; ')}), ` +
    'so some of its entries were taken as part of the entry above. Run again with --all-formats.';
  return createWarning('format-found-late', message, { source: name, formats: formats.map((format) => format.name) });
}
