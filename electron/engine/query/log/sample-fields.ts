import type { Completion, FieldSummary } from '../../../../shared/api/model.ts';
import type { Entry, FieldValue } from '../../../../shared/entry/entry.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { foldCase } from '../../../../shared/text/fold-case.ts';
import { EntryWalk } from '../../core/blocks/entry-walk.ts';
import type { Source } from '../../core/source/source.ts';
import { isPermanent } from './permanent-error.ts';
import { sampleRanges } from '../../core/source/sample-ranges.ts';

const MAX_FIELDS = 500;
const MAX_COMPLETIONS = 30;

/** Suggested columns may take this many characters together, so that the message keeps most of the row. */
const MAX_TOTAL_COLUMN_WIDTH = 52;
const MAX_COLUMNS = 4;
const MAX_COLUMN_WIDTH = 34;
/** Fields that people look for first, best first. */
const PREFERRED_NAMES =
  /^(?:(status)|(service|app|client|component|logger|module|container|unit)|(host|thread|bytes))$/i;
/** Syslog gives every entry these, and they seldom distinguish entries. */
const UNINFORMATIVE_NAMES = new Set(['facility', 'received', 'receipt', 'transport']);

const walk = new EntryWalk();

function sampleEntries(sources: readonly Source[]): Entry[] {
  const entries: Entry[] = [];
  const timedOut = new Set<Source>();
  for (const { source, from, until } of sampleRanges(sources)) {
    if (timedOut.has(source)) continue;
    const { spec, parser } = source;
    walk.open(spec, parser, from, until);
    try {
      while (walk.next()) entries.push(parser.parse(walk.entry));
    } catch (error) {
      // The log must still open when an extracted field's expression times out, or it could never be removed.
      if (parser.extraction && error instanceof KerfError && isPermanent(error)) timedOut.add(source);
      else throw error;
    }
  }
  return entries;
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
    const entries = sampleEntries(sources);
    this.#entryCount = entries.length;
    for (const { fields, message } of entries) for (const [name, value] of fields) this.#add(name, value, message);
    const suggested = this.#suggestColumns();
    this.summaries = [...this.#tallies]
      .filter(([name]) => !['time', 'level', 'message'].includes(name))
      .map(([name, tally]) => ({
        name,
        ...this.#measure(tally),
        numeric: tally.numeric,
        suggested: suggested.includes(name),
      }));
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

  #suggestColumns(): string[] {
    const rankOf = (name: string): number => PREFERRED_NAMES.exec(name)?.findLastIndex(Boolean) ?? 4;
    const candidates = [...this.#tallies].filter(([name, tally]) => {
      const { share, width } = this.#measure(tally);
      const varies = tally.values.size > 1 || this.#entryCount < 20 || rankOf(name) < 3;
      const isOwn = tally.inMessage < 0.8 * tally.lengths.length;
      return share >= 0.5 && width <= MAX_COLUMN_WIDTH && varies && isOwn && !UNINFORMATIVE_NAMES.has(name);
    });
    let widthLeft = MAX_TOTAL_COLUMN_WIDTH;
    return candidates
      .sort((a, b) => rankOf(a[0]) - rankOf(b[0]))
      .filter(([name, tally]) => {
        const width = Math.max(name.length, this.#measure(tally).width);
        const fits = width <= widthLeft;
        if (fits) widthLeft -= width;
        return fits;
      })
      .slice(0, MAX_COLUMNS)
      .map(([name]) => name);
  }
}
