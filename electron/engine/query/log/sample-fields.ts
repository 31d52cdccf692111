import type { Completion, FieldSummary } from '../../../../shared/api/model.ts';
import type { Entry, FieldValue } from '../../../../shared/entry/entry.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { foldCase } from '../../../../shared/text/fold-case.ts';
import { EntryWalk } from '../../core/blocks/entry-walk.ts';
import type { Source } from '../../core/source/source.ts';
import { isPermanent } from './permanent-error.ts';
import { scoreFields } from './score-fields.ts';
import { sampleRanges } from '../../core/source/sample-ranges.ts';

const MAX_FIELDS = 500;
const MAX_COMPLETIONS = 30;

const MAX_COLUMNS = 4;
const MAX_COLUMN_WIDTH = 34;
const MIN_COLUMN_SCORE = 0.2;

const walk = new EntryWalk();

/** A list of entries for each sampled source. */
function sampleEntries(sources: readonly Source[]): Entry[][] {
  const bySource = new Map<Source, Entry[]>();
  const timedOut = new Set<Source>();
  for (const { source, from, until } of sampleRanges(sources)) {
    if (timedOut.has(source)) continue;
    const { spec, parser } = source;
    const entries = bySource.get(source) ?? [];
    bySource.set(source, entries);
    walk.open(spec, parser, from, until);
    try {
      while (walk.next()) entries.push(parser.parse(walk.entry));
    } catch (error) {
      // The log must still open when an extracted field's expression times out, or it could never be removed.
      if (parser.extraction && error instanceof KerfError && isPermanent(error)) timedOut.add(source);
      else throw error;
    }
  }
  return [...bySource.values()];
}

interface Tally {
  values: Map<string, number>;
  lengths: number[];
  numeric: boolean;
  /** How often the value also appears in the message, where a column would only repeat it. */
  inMessage: number;
}

/** The fields and values found in entries taken from across a log. */
export class FieldSample {
  readonly summaries: FieldSummary[];
  readonly levelled: boolean;

  readonly #tallies = new Map<string, Tally>();
  readonly #entryCount: number;

  constructor(sources: readonly Source[]) {
    const bySource = sampleEntries(sources);
    const entries = bySource.flat();
    this.#entryCount = entries.length;
    for (const { fields, message } of entries) for (const [name, value] of fields) this.#add(name, value, message);
    this.summaries = this.#summarise(bySource);
    for (const { level } of entries) if (level) this.#add('level', level, '');
    for (const source of sources) this.#add('source', source.spec.names.at(-1)!, '');
    this.levelled = entries.some((entry) => entry.level !== null);
  }

  /** Field names, or a field's values, that contain `typed`: those that begin with it first, then the most frequent. */
  complete(field: string | undefined, typed: string): Completion[] {
    const names = new Map([...this.#tallies].map(([name, tally]) => [name, tally.lengths.length])).set(
      'message',
      this.#entryCount,
    );
    const folded = foldCase(typed);
    const indexIn = (text: string): number => foldCase(text).indexOf(folded);
    return [...(field === undefined ? names : (this.#tallies.get(field)?.values ?? []))]
      .filter(([text]) => indexIn(text) >= 0 && text.length <= 200)
      .sort((a, b) => Math.sign(indexIn(a[0])) - Math.sign(indexIn(b[0])) || b[1] - a[1])
      .slice(0, MAX_COMPLETIONS)
      .map(([text, count]) => ({ text, count }));
  }

  #add(name: string, value: FieldValue, message: string): void {
    let tally = this.#tallies.get(name);
    if (!tally && this.#tallies.size >= MAX_FIELDS && name !== 'level' && name !== 'source') return;
    if (!tally) this.#tallies.set(name, (tally = { values: new Map(), lengths: [], numeric: true, inMessage: 0 }));
    const text = String(value);
    tally.values.set(text, (tally.values.get(text) ?? 0) + 1);
    tally.lengths.push(text.length);
    tally.numeric &&= typeof value === 'number' || value === null;
    if (message.slice(0, 2000).includes(text)) tally.inMessage++;
  }

  #measure({ lengths }: Tally): { share: number; width: number } {
    return {
      share: lengths.length / this.#entryCount,
      width: lengths.toSorted((a, b) => a - b)[Math.floor(lengths.length * 0.9)]!,
    };
  }

  #summarise(bySource: readonly Entry[][]): FieldSummary[] {
    const fields = [...this.#tallies]
      .filter(([name]) => !['time', 'level', 'message'].includes(name))
      .map(([name, tally]) => ({
        name,
        ...this.#measure(tally),
        values: tally.values,
        numeric: tally.numeric,
        inMessage: tally.inMessage / tally.lengths.length,
        population: bySource
          .filter((entries) => entries.some((entry) => entry.fields.has(name)))
          .reduce((count, entries) => count + entries.length, 0),
      }));
    const scores = scoreFields(fields, bySource.flat());
    const summaries = fields.map(({ name, share, width, numeric }) => {
      return { name, share, width, numeric, suggested: false, score: scores.get(name)! };
    });
    const best = summaries
      .filter(({ share, width, score }) => share >= 0.5 && width <= MAX_COLUMN_WIDTH && score >= MIN_COLUMN_SCORE)
      .sort((a, b) => b.score - a.score);
    for (const summary of best.slice(0, MAX_COLUMNS)) summary.suggested = true;
    return summaries;
  }
}
