import { KerfError } from '../../../../../shared/errors.ts';
import { sampleRanges } from '../../../core/source/sample-ranges.ts';
import { fixParts, runOver } from '../../../query/select/parts.ts';
import type { Selection } from '../../../query/select/select-entries.ts';
import type { WantedColumn } from './cell-readers.ts';
import { MAX_FIELD_COLUMNS, columnsFor, foldName, typeOfKinds, type Column, type ValueKinds } from './columns.ts';
import type { RowBatch } from './row-batch.ts';
import type { FieldsWork, RowsWork } from './table-tasks.ts';

/** Starts a pass over the log, and returns a function that takes the length of each byte range that it finishes. */
export type StartPass = (stage: 'typing' | 'querying') => (bytes: number) => void;

/** A value does not fit the type that its column was given. */
export class TypeMismatchError extends KerfError {
  readonly field: string;

  /** The message is for when that happens although the type was settled. */
  constructor(field: string) {
    super('failure', 'The log changed while the query was reading it. Try again.');
    this.field = field;
  }
}

/**
 * The selected entries as a table. A field's type is at first a guess from a sample of the sources, and is settled once
 * a pass has read that field in all of the entries.
 */
export class LogTable {
  /** Whether a scan has found an entry. */
  hasEntries = false;

  readonly #selection: Selection;
  readonly #startPass: StartPass;
  /** The names that the query uses, folded. Their fields get a column however many others there are. */
  readonly #usedNames: Set<string>;
  readonly #sampled = new Map<string, ValueKinds>();
  /** No kinds means that no selected entry has a value. */
  readonly #settled = new Map<string, ValueKinds>();
  /** Set once all fields are known: those that get a column, and whether there are more. */
  #all: { fields: string[]; hasOthers: boolean } | null = null;

  static async open(selection: Selection, usedNames: string[], startPass: StartPass): Promise<LogTable> {
    const table = new LogTable({ ...selection, parts: fixParts(selection.parts) }, usedNames, startPass);
    await table.#sample();
    return table;
  }

  private constructor(selection: Selection, usedNames: string[], startPass: StartPass) {
    this.#selection = selection;
    this.#usedNames = new Set(usedNames.map(foldName));
    this.#startPass = startPass;
  }

  kindsOf(field: string): ValueKinds {
    return this.#settled.get(field) || (this.#sampled.get(field) ?? 0);
  }

  /** As far as they are known now. */
  columns(): Column[] {
    const sampled = [...this.#sampled.keys()];
    // A field that only other entries have is still a column, all null, for a query that names it.
    const listed = this.#all ? [...this.#all.fields, ...sampled.filter((field) => this.#isUsed(field))] : sampled;
    const found = [...this.#settled].flatMap(([field, kinds]) => (kinds === 0 ? [] : [field]));
    const fields = new Map([...listed, ...found].map((field) => [field, this.kindsOf(field)]));
    return columnsFor(fields, this.#all?.hasOthers ?? false);
  }

  /** Finds every field of the entries and settles its type. */
  async settleAll(): Promise<void> {
    if (this.#all) return;
    const fields = new Map<string, ValueKinds>();
    let hasOthers = false;
    const work: FieldsWork = { kind: 'sqlFields', filter: this.#selection.filter };
    for await (const found of runOver({ ...this.#selection, onBytes: this.#startPass('typing') }, () => work))
      hasOthers = !this.#merge(found, fields) || hasOthers;
    for (const [field, kinds] of fields) this.#settled.set(field, kinds);
    this.#all = { fields: [...fields.keys()], hasOthers };
  }

  /** Settles the types of these fields, in a pass that reads nothing else. */
  async settle(fields: string[]): Promise<void> {
    const unsettled = this.#all ? [] : [...new Set(fields)].filter((field) => !this.#settled.has(field));
    if (unsettled.length === 0) return;
    const wanted = unsettled.map((field, index) => ({ kind: 'field' as const, field, index }));
    const batches = this.#read(wanted, { ...this.#selection, onBytes: this.#startPass('typing') });
    while (!(await batches.next()).done);
  }

  /** Reads the columns with these indexes. Throws a `TypeMismatchError` at a value that does not fit. */
  async *scan(columns: Column[], indexes: number[], signal: AbortSignal): AsyncGenerator<RowBatch> {
    const wanted = indexes.map((index) => ({ ...columns[index]!.content, index }));
    const selection = { ...this.#selection, signal, onBytes: this.#startPass('querying') };
    for await (const batch of this.#read(wanted, selection)) {
      for (const column of wanted) {
        if (column.kind !== 'field') continue;
        const type = typeOfKinds(this.kindsOf(column.field) | batch.columnKinds[column.index]!);
        if (type !== columns[column.index]!.type) throw new TypeMismatchError(column.field);
      }
      this.hasEntries = true;
      yield batch;
    }
  }

  /** If it is read to its end, the fields among the columns are settled. */
  async *#read(columns: WantedColumn[], selection: Selection): AsyncGenerator<Required<RowsWork>['result']> {
    const { filter, parts } = selection;
    const kinds = new Map<number, ValueKinds>();
    const workFor = (number: number): RowsWork => ({
      kind: 'sqlRows',
      filter,
      columns,
      part: { number, count: parts.length },
    });
    for await (const batch of runOver(selection, workFor)) {
      for (const { index } of columns) kinds.set(index, (kinds.get(index) ?? 0) | batch.columnKinds[index]!);
      yield batch;
    }
    for (const column of columns)
      if (column.kind === 'field') this.#settled.set(column.field, kinds.get(column.index) ?? 0);
  }

  async #sample(): Promise<void> {
    const { parts, signal } = this.#selection;
    const work: FieldsWork = { kind: 'sqlFields', filter: { query: '', range: null } };
    const samples = [...sampleRanges(parts.map(({ source }) => source))].map(({ source, from, until }) =>
      source.tasks.run(work, from, until, signal),
    );
    for (const found of await Promise.all(samples)) this.#merge(found, this.#sampled);
  }

  #isUsed(field: string): boolean {
    return this.#usedNames.has(foldName(field));
  }

  /** False if some field found no room. */
  #merge(found: [string, ValueKinds][], fields: Map<string, ValueKinds>): boolean {
    let hasRoom = true;
    for (const [field, kinds] of found) {
      if (fields.has(field) || fields.size < MAX_FIELD_COLUMNS || this.#isUsed(field))
        fields.set(field, (fields.get(field) ?? 0) | kinds);
      else hasRoom = false;
    }
    return hasRoom;
  }
}
