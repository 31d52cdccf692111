// What the selected text of an entry offers: Filter, Exclude and Highlight.
import { HIGHLIGHT_COLOURS } from '../../../../shared/api/workspace-model.ts';
import { levelNamed } from '../../../../shared/entry/level-words.ts';
import { negateTerm } from '../../../../shared/query/edit-terms.ts';
import { fieldTerm, quoted } from '../../../../shared/query/write-query.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { workspace } from '../../../platform/stores/workspace.ts';

/** Times and line numbers are Kerf's own rendering, so their text is not in the entry. */
const ENTRY_TEXT = '.row .cell:not(.cell-time, .cell-line, .cell-elapsed), .entry-body';
const MAX_LENGTH = 1000;

const elementOf = (node: Node | null): Element | null =>
  node instanceof Element ? node : (node?.parentElement ?? null);

/** The query term for the selected text, if that lies in one line of one entry. */
export function selectedTerm(tab: Tab): string | null {
  const selection = getSelection();
  const text = selection?.toString().trim() ?? '';
  if (!selection || text === '' || text.length > MAX_LENGTH || text.includes('\n')) return null;
  const holder = elementOf(selection.getRangeAt(0).startContainer)?.closest(ENTRY_TEXT);
  if (!holder) return null;
  const level = holder.matches('.cell-level') ? levelNamed(text) : null;
  if (level) return fieldTerm('level', level);
  if (holder.matches('.cell-source')) return `source:${quoted(text)}`;
  // A row shows `name=value` for a field that the log may write quite differently, as in JSON.
  const fields = tab.activePane.selection.state.current?.fields ?? [];
  const field = fields.find(([name, value]) => [`${name}=${value}`, `${name}="${value}"`].includes(text));
  if (field) return fieldTerm(...field);
  return /^\w[\w.-]*$/.test(text) && !/^(?:AND|OR|NOT)$/.test(text) ? text : quoted(text);
}

function highlight(query: string): Promise<boolean> {
  const { highlights } = workspace.state;
  const colour =
    highlights.find((rule) => rule.query === query)?.colour ??
    HIGHLIGHT_COLOURS.find((each) => !highlights.some((rule) => rule.colour === each)) ??
    HIGHLIGHT_COLOURS[highlights.length % HIGHLIGHT_COLOURS.length]!;
  return workspace.change({ kind: 'putHighlight', highlight: { query, colour, words: true } });
}

const ACTIONS = {
  filterSelection: (tab: Tab, term: string) => tab.filter.add(term),
  excludeSelection: (tab: Tab, term: string) => tab.filter.add(negateTerm(term)),
  highlightSelection: (_tab: Tab, term: string) => highlight(term),
};

export type SelectionCommand = keyof typeof ACTIONS;

export const SELECTION_LABELS: Record<SelectionCommand, string> = {
  filterSelection: 'Filter',
  excludeSelection: 'Exclude',
  highlightSelection: 'Highlight',
};

export const SELECTION_COMMANDS = Object.keys(ACTIONS) as SelectionCommand[];

export function actOnTerm(command: SelectionCommand, tab: Tab, term: string): void {
  getSelection()?.removeAllRanges();
  void ACTIONS[command](tab, term);
}
