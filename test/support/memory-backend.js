// A backend that shares no code with the one for files. Like a database, it addresses entries by a sort key.
import { setImmediate as nextTick } from 'node:timers/promises';
import { Emitter } from '../../electron/engine/io/async/emitter.ts';
import { UTF8 } from '../../electron/engine/io/bytes/codecs.ts';
import { throwIfCancelled } from '../../shared/cancellation.ts';

const keyOfTime = (time) => `t${String(time).padStart(18, '0')}`;

function rowOf({ time, message, host }, index) {
  const sortKey = `${keyOfTime(time)}/${String(index).padStart(6, '0')}`;
  const text = { message, level: 'info', fields: [['host', host]], lineCount: 1, cut: false, marks: [], line: null };
  return { source: 0, offset: 0, end: 0, sortKey, endSortKey: `${sortKey}+`, time, ...text };
}

const isAbove = (row, [key]) => typeof key === 'string' && row.sortKey < key;

function countHosts(rows) {
  const counts = new Map();
  for (const { fields } of rows) counts.set(fields[0][1], (counts.get(fields[0][1]) ?? 0) + 1);
  return [...counts];
}

/** Entries are `{ time, message, host }`, in time order. A query is text that a message must contain. */
export class MemoryTable {
  changes = new Emitter();
  /** What has been opened and not closed. */
  open = new Set();
  /** Every request waits for this, as it would for a server. */
  respond = () => nextTick();
  #rows;

  constructor(entries) {
    this.#rows = entries.map(rowOf);
  }

  append(entry) {
    this.#rows.push(rowOf(entry, this.#rows.length));
    this.changes.emit();
  }

  openBackend = async (id) => {
    this.open.add(id);
    return {
      id,
      changes: this.changes,
      generation: 0,
      files: null,
      state: async () => ({ id, name: 'table', entries: this.#rows.length, end: this.#end(), generation: 0 }),
      openView: (view, { query }, _near, context) => this.#request(context, () => this.#openView(view, query)),
      readEntry: ({ sortKey }, context) =>
        this.#request(context, () => this.#rows.find((row) => row.sortKey === sortKey)),
      timeContext: async (zone) => ({ zone, now: 0, reference: null, span: null, sourceLayouts: [], codec: UTF8 }),
      listCompletions: (_field, typed, context) =>
        this.#request(context, () =>
          countHosts(this.#rows).flatMap(([text, count]) => (text.includes(typed) ? [{ text, count }] : [])),
        ),
      refresh: async () => {},
      close: () => this.open.delete(id),
    };
  };

  #end() {
    return [this.#rows.at(-1).endSortKey];
  }

  async #request({ signal }, answer) {
    await this.respond(signal);
    throwIfCancelled(signal);
    return answer();
  }

  #openView(id, query) {
    this.open.add(id);
    const matches = () => this.#rows.filter(({ message }) => message.includes(query));
    const above = (cursor) => matches().filter((row) => isAbove(row, cursor));
    const below = (cursor) => matches().filter((row) => !isAbove(row, cursor));

    function readPage({ from, direction, count }) {
      const available = direction === 'forward' ? below(from) : above(from);
      const rows = direction === 'forward' ? available.slice(0, count) : available.slice(-count);
      const [start, end] = rows.length > 0 ? [[rows[0].sortKey], [rows.at(-1).endSortKey]] : [from, from];
      return { rows, start, end, beyond: available.length > count ? 'more' : 'edge' };
    }
    function findEntry({ query: text, from }) {
      const { sortKey } = below(from).find(({ message }) => message.includes(text)) ?? {};
      return sortKey ? { position: { source: 0, offset: 0, sortKey }, cursor: [sortKey] } : null;
    }
    function countTimeline({ span, mostBuckets: count }) {
      const step = (span.until - span.from) / count;
      const bucketOf = ({ time }) => Math.floor((time - span.from) / step);
      const countIn = (bucket) => matches().filter((row) => bucketOf(row) === bucket).length;
      return { from: span.from, step, count, matches: Array.from({ length: count }, (_, bucket) => countIn(bucket)) };
    }
    const cursorAt = ({ kind, time }) => ({ start: [], end: this.#end(), time: [keyOfTime(time)] })[kind];
    const topHosts = () => countHosts(matches()).map(([value, count]) => ({ value, count }));

    return {
      changes: this.changes,
      files: null,
      state: () => ({ id, scanned: 1, matches: matches().length, error: null, revision: this.#rows.length }),
      readPage: (request, context) => this.#request(context, () => readPage(request)),
      readGroup: async () => null,
      locate: (target, _confirm, context) =>
        this.#request(context, () => ({ cursor: cursorAt(target), confirmed: true })),
      fractionAt: (cursor, context) => this.#request(context, () => above(cursor).length / matches().length),
      findEntry: (search, context) => this.#request(context, () => findEntry(search)),
      countEntries: (from, until, context) =>
        this.#request(context, () => below(from).filter((row) => !until || isAbove(row, until)).length),
      countTimeline: (request, context) => this.#request(context, () => countTimeline(request)),
      countFields: ([name], context) => this.#request(context, () => [{ name, top: topHosts() }]),
      close: () => this.open.delete(id),
    };
  }
}
