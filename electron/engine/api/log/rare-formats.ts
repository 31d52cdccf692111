// A source's sample can miss a rare format. A small log is checked for one before an operation. In a large one, the
// operation itself may come across it, and then either runs again or warns.
import { formatsOf } from '../../../../shared/format/definition/parse-settings.ts';
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import { termsOf } from '../../../../shared/query/query.ts';
import { createWarning, type Warning } from '../../../../shared/warning.ts';
import type { Source } from '../../core/source/source.ts';
import type { SourceSet } from '../../sources/source-set/source-set.ts';
import type { Call } from './call.ts';
import { indexSources } from './index-sources.ts';

/** With the addon, this takes about a hundredth of a second. */
const MAX_CHECKED_BYTES = 8 * 1024 * 1024;
const PROBE_COUNT = 64;
/** One run nearly always reveals all formats, but the lines of one can crowd out another's. */
const MAX_RUNS = 3;

/** Adds the formats that reading has revealed, and returns the sources that gained one. */
export function addRevealedFormats({ slots, warnings }: SourceSet): Source[] {
  const gained = slots.all.filter((slot) => slots.addFormats(slot)).map(({ source }) => source);
  // Records that no format reads have now become warnings.
  warnings.changes.emit();
  return gained;
}

/** A search for a field may skip the lines that lack its name, and so never come across those of another format. */
const testsFields = (text: string): boolean => {
  const query = parseQuery(text);
  return query !== null && termsOf(query).some(({ term }) => 'field' in term && term.field !== 'level');
};

/** Reads the smallest sources whole, as far as that takes no noticeable time, and parts of the others if need be. */
export function checkSources(sourceSet: SourceSet, query = ''): void {
  const large: Source[] = [];
  let bytesLeft = MAX_CHECKED_BYTES;
  for (const source of sourceSet.sources.toSorted((a, b) => a.size - b.size)) {
    if ((bytesLeft -= source.size) < 0) large.push(source);
    else source.scanForFormats();
  }
  if (large.length > 0 && testsFields(query))
    for (const source of large) source.probeForFormats(Math.ceil(PROBE_COUNT / large.length));
  addRevealedFormats(sourceSet);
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
