// Finds the reasons why a query may not mean what its author thinks: a field that no entry has, or an assumed unit.
import type { FieldValue } from '../../../../shared/entry/entry.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { GROUP_FIELDS } from '../../../../shared/groups/grouping.ts';
import { PATTERN_FIELD } from '../../../../shared/patterns/placeholders.ts';
import { nearestField, type NearestField } from '../../../../shared/query/nearest-field.ts';
import { termsOf, type FieldTerm, type Query } from '../../../../shared/query/query.ts';
import { detachedUnitWarning, unitWarning } from '../../../../shared/query/unit-warning.ts';
import { detachedUnit, plainNumberOf, type Unit } from '../../../../shared/query/units.ts';
import { writeFieldName } from '../../../../shared/query/write-query.ts';
import { printable } from '../../../../shared/text/printable.ts';
import { createWarning, distinctWarnings, type Warning } from '../../../../shared/warning.ts';
import { EntryWalk } from '../../core/blocks/entry-walk.ts';
import { OFFSET } from '../../core/scan/matches.ts';
import { listMatches } from '../../core/source/list-matches.ts';
import { sampleRanges, type SampleRange } from '../../core/source/sample-ranges.ts';
import type { Source } from '../../core/source/source.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import { ContentChangedError } from '../../io/bytes/content-check.ts';

const BUILT_IN_FIELDS = ['level', 'message', 'source'];
const MAX_FIELDS_NAMED = 12;
/** Every query on a field pays for this sample, so it is small. */
const SAMPLE = { count: 6, bytes: 2048 };

/** Where a field is searched for, and the words for those entries, such as "No entry in the range". */
export interface SearchScope {
  parts: readonly { source: Source; from?: number; until?: number }[];
  noEntry: string;
}

const walk = new EntryWalk();

interface FieldValues {
  values: FieldValue[];
  /** The units that stand after some of them, and are not part of the value. */
  detached: Unit[];
}

/** Up to `limit` of the values that a field has in some byte ranges. */
function valuesIn(ranges: readonly SampleRange[], field: string, limit: number): FieldValues {
  const found: FieldValues = { values: [], detached: [] };
  for (const { source, from, until } of ranges) {
    const { spec, parser } = source;
    const read = parser.fieldReader(field);
    walk.open(spec, parser, from, until);
    while (walk.next()) {
      const value = read(walk.entry);
      if (value === undefined) continue;
      const { bytes, start, lineEnd } = walk.entry;
      const line = parser.codec.decode(bytes, start, Math.min(lineEnd, start + SAMPLE.bytes));
      const unit = Number.isNaN(plainNumberOf(value)) ? null : detachedUnit(line, field);
      if (unit) found.detached.push(unit);
      if (found.values.push(value) >= limit) return found;
    }
  }
  return found;
}

/** An extracted field's expression may time out, and it is for the operation itself to report that. */
const rangesOf = (sources: readonly Source[]): SampleRange[] => [
  ...sampleRanges(
    sources.filter(({ parser }) => !parser.extraction),
    SAMPLE,
  ),
];

/** For a field whose numbers are to be added up. */
export async function checkForDetachedUnits(
  sources: readonly Source[],
  field: string,
  signal: AbortSignal,
): Promise<Warning | null> {
  const { detached } = await timeSliced(() => valuesIn(rangesOf(sources), field, Infinity), signal);
  return detachedUnitWarning(field, detached);
}

/** Whether every entry that matches has the field. */
function requires(query: Query, field: string): boolean {
  if (query.kind === 'and') return query.parts.some((part) => requires(part, field));
  if (query.kind === 'or') return query.parts.every((part) => requires(part, field));
  return 'field' in query && query.field === field;
}

/** `a:b` is also how a URL, a path, a time or `host:port` is pasted, so it takes more to call `a` a field. */
function isMeantAsField(term: FieldTerm, nearest: NearestField | null): boolean {
  if (term.kind !== 'contains') return true;
  if (nearest === null || /^(?:\/\/|\\|:)/.test(term.text)) return false;
  const mayBePort = /^\d{1,5}(?:\/|$)/.test(term.text) && !term.field.includes('_');
  return nearest.likeness === 'path' || (nearest.likeness === 'typo' && !mayBePort);
}

/** The names of the fields in a sample of the log. */
export async function sampledFieldNames(sources: readonly Source[], signal: AbortSignal): Promise<string[]> {
  const { FieldSample } = await import('./sample-fields.ts');
  const { summaries } = await timeSliced(() => new FieldSample(sources), signal);
  return [...new Set([...BUILT_IN_FIELDS, ...summaries.map(({ name }) => name)])];
}

/** The way out of a wrong field name: the nearest of `names`, or else a list of them. */
export function suggestField(field: string, names: readonly string[]): string {
  const nearest = nearestField(field, names);
  if (nearest) return `Did you mean ${printable(writeFieldName(nearest.name))}?`;
  return `Among this log's fields are ${printable(names.slice(0, MAX_FIELDS_NAMED).join(', '))}.`;
}

/** `sample` is cheap and settles most fields. `search` settles the rest, so it is best called after the query has run. */
export class QueryCheck {
  readonly #query: Query;
  readonly #signal: AbortSignal;
  /** The terms of each field that has not been found yet. */
  readonly #unseen = new Map<string, FieldTerm[]>();

  constructor(query: Query, signal: AbortSignal) {
    this.#query = query;
    this.#signal = signal;
    for (const { term } of termsOf(query)) {
      if (!('field' in term) || [...BUILT_IN_FIELDS, PATTERN_FIELD].includes(term.field)) continue;
      if (!GROUP_FIELDS.has(term.field)) this.#unseen.set(term.field, [...(this.#unseen.get(term.field) ?? []), term]);
    }
  }

  async sample(sources: readonly Source[]): Promise<Warning[]> {
    const warnings: Warning[] = [];
    const ranges = rangesOf(sources);
    for (const field of this.#unseen.keys()) warnings.push(...(await this.#inspect(field, ranges)));
    return distinctWarnings(warnings);
  }

  /** Reads up to the first entry that has each remaining field. `hasMatches` says that the query matched something. */
  async search(scope: SearchScope, hasMatches: boolean): Promise<Warning[]> {
    try {
      return await this.#search(scope, hasMatches);
    } catch (error) {
      // A result stands even if this fails on an entry that the query had no need to parse, or on a file now rotated.
      const isReadError = error instanceof KerfError || error instanceof ContentChangedError;
      if (this.#signal.aborted || !isReadError) throw error;
      return [];
    }
  }

  async #search(scope: SearchScope, hasMatches: boolean): Promise<Warning[]> {
    const sources = scope.parts.map(({ source }) => source);
    if (scope.parts.every(({ source, from = 0, until = source.size }) => from >= until)) return [];
    const warnings: Warning[] = [];
    let names: string[] | undefined;
    for (const [field, terms] of this.#unseen) {
      const isText = terms.every((term) => term.kind === 'contains');
      const isCompared = terms.some((term) => term.kind === 'compares');
      if (hasMatches && (isText || (!isCompared && requires(this.#query, field)))) continue;
      let probe = `${writeFieldName(field)}:*`;
      if (isText) {
        const nearest = nearestField(field, (names ??= await sampledFieldNames(sources, this.#signal)));
        if (!terms.some((term) => isMeantAsField(term, nearest))) continue;
        probe = [probe, ...terms.map(({ typed }) => typed)].join(' OR ');
      }
      const first = await this.#findFirst(scope, probe);
      if (first) {
        warnings.push(...(await this.#inspect(field, [first])));
        continue;
      }
      names ??= await sampledFieldNames(sources, this.#signal);
      const message = `${scope.noEntry} has the field ${printable(writeFieldName(field))}. ${suggestField(field, names)}`;
      warnings.push(createWarning('field-unknown', message, { field, nearest: nearestField(field, names)?.name }));
    }
    return distinctWarnings(warnings);
  }

  async #findFirst({ parts }: SearchScope, query: string): Promise<SampleRange | null> {
    for (const { source, from, until } of parts) {
      for await (const matches of listMatches(source, { query, range: null }, { from, until, signal: this.#signal }))
        return { source, from: matches[OFFSET]!, until: matches[OFFSET]! + SAMPLE.count * SAMPLE.bytes };
    }
    return null;
  }

  /** If the ranges hold the field, it is settled, and its comparisons are judged by the values there. */
  async #inspect(field: string, ranges: SampleRange[]): Promise<Warning[]> {
    const comparisons = this.#unseen.get(field)!.filter((term) => term.kind === 'compares');
    const limit = comparisons.length > 0 ? Infinity : 1;
    const { values, detached } = await timeSliced(() => valuesIn(ranges, field, limit), this.#signal);
    if (values.length === 0) return [];
    this.#unseen.delete(field);
    // Where the units are written out, there is nothing to assume: they are either the right ones or ignored.
    const warningOf = (term: (typeof comparisons)[number]): Warning | null =>
      detached.length > 0 ? detachedUnitWarning(field, detached) : unitWarning(term, values);
    return comparisons.flatMap((term) => warningOf(term) ?? []).slice(0, 1);
  }
}
