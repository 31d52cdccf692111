import * as z from 'zod/mini';
import {
  HIGHLIGHT_COLOURS,
  type Highlight,
  type Workspace,
  type WorkspaceChange,
} from '../../../../shared/api/workspace-model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import { StoredFile } from '../../io/system/stored-file.ts';

const HIGHLIGHT = z.object({
  query: z.string(),
  colour: z.enum(HIGHLIGHT_COLOURS),
  words: z.optional(z.boolean()),
  disabled: z.optional(z.boolean()),
});

const file = new StoredFile<Workspace>(
  'workspace.json',
  1,
  z.object({
    highlights: z.prefault(z.array(HIGHLIGHT), []),
    queries: z.prefault(z.array(z.object({ name: z.string(), query: z.string() })), []),
  }),
);

/** Replaces the item that `isSame` finds, or else appends. */
export const upsert = <Item>(items: Item[], item: Item, isSame: (other: Item) => boolean): Item[] =>
  items.some(isSame) ? items.map((other) => (isSame(other) ? item : other)) : [...items, item];

function checkQuery(query: string): void {
  if (parseQuery(query) === null) throw new KerfError('usage', 'The query is empty. Type one first.');
}

function withHighlight(highlights: Highlight[], highlight: Highlight, replaces = highlight.query): Highlight[] {
  checkQuery(highlight.query);
  if (replaces !== highlight.query && highlights.some(({ query }) => query === highlight.query))
    throw new KerfError('usage', `There is already a rule for ${highlight.query}. Change or remove that one.`);
  return upsert(highlights, highlight, ({ query }) => query === replaces);
}

function applied({ highlights, queries }: Workspace, change: WorkspaceChange): Workspace {
  switch (change.kind) {
    case 'putHighlight':
      return { queries, highlights: withHighlight(highlights, change.highlight, change.replaces) };
    case 'moveHighlight': {
      const moved = highlights.filter(({ query }) => query === change.query);
      const others = highlights.filter(({ query }) => query !== change.query);
      return { queries, highlights: others.toSpliced(change.index, 0, ...moved) };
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
