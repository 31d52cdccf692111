import * as z from 'zod/mini';
import { HIGHLIGHT_COLOURS, type Workspace, type WorkspaceChange } from '../../../../shared/api/workspace-model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import { StoredFile } from '../../io/system/stored-file.ts';

const file = new StoredFile<Workspace>(
  'workspace.json',
  1,
  z.object({
    highlights: z.prefault(z.array(z.object({ query: z.string(), colour: z.enum(HIGHLIGHT_COLOURS) })), []),
    queries: z.prefault(z.array(z.object({ name: z.string(), query: z.string() })), []),
  }),
);

/** Replaces the item that `isSame` finds, or else appends. */
export const upsert = <Item>(items: Item[], item: Item, isSame: (other: Item) => boolean): Item[] =>
  items.some(isSame) ? items.map((other) => (isSame(other) ? item : other)) : [...items, item];

function checkQuery(query: string): void {
  if (parseQuery(query) === null) throw new KerfError('usage', 'The query is empty. Type one first.');
}

function applied({ highlights, queries }: Workspace, change: WorkspaceChange): Workspace {
  switch (change.kind) {
    case 'putHighlight': {
      const { highlight } = change;
      checkQuery(highlight.query);
      return { queries, highlights: upsert(highlights, highlight, ({ query }) => query === highlight.query) };
    }
    case 'removeHighlight':
      return { queries, highlights: highlights.filter(({ query }) => query !== change.query) };
    case 'putQuery':
      checkQuery(change.saved.query);
      return { highlights, queries: upsert(queries, change.saved, ({ name }) => name === change.saved.name) };
    case 'removeQuery':
      return { highlights, queries: queries.filter(({ name }) => name !== change.name) };
  }
}

export const readWorkspace = (): Workspace => file.read();

export const changeWorkspace = (change: WorkspaceChange): Workspace => file.change((stored) => applied(stored, change));
