import { useMemo, useState, type KeyboardEvent } from 'react';
import type { Field } from '../../../../shared/api/model.ts';
import { chordOf } from '../../../platform/commands/chord.ts';
import { useStore } from '../../../ui/state/store.ts';
import { copyValue } from './copy-value.ts';
import { entryPanel } from './entry-panel-state.ts';
import { buildTree, listRows, textToCopy } from './field-tree.ts';

/** More rows than this are drawn only on request, so that stepping through entries stays quick. */
const PAGE_ROWS = 150;

/** The rows of the tree, which is one stop for Tab. The arrow keys move through it, and fold its nodes. */
export function useFieldTree(fields: readonly Field[], raw: string, search: string) {
  const closed = useStore(entryPanel, (state) => state.closedNodes);
  const tree = useMemo(() => buildTree(fields, raw), [fields, raw]);
  const all = useMemo(() => listRows(tree, closed, search), [tree, closed, search]);
  const [extended, setExtended] = useState({ tree, count: PAGE_ROWS });
  const rows = all.slice(0, extended.tree === tree ? extended.count : PAGE_ROWS);
  const [visited, visit] = useState<string | null>(null);
  const current = Math.max(
    0,
    rows.findIndex(({ node }) => node.id === visited),
  );

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    const items = event.currentTarget.children;
    if (event.target !== items[current]) return;
    const { node, depth, isOpen } = rows[current]!;
    const focus = (index: number): void => (items[index] as HTMLElement | undefined)?.focus();
    const toggle = (): void => entryPanel.toggleNode(node.id);
    const parent = rows.findLastIndex((row, index) => index < current && row.depth < depth);
    const actions: Record<string, (() => void) | undefined> = {
      Up: () => focus(current - 1),
      Down: () => focus(current + 1),
      Home: () => focus(0),
      End: () => focus(rows.length - 1),
      Left: () => (isOpen && search === '' ? toggle() : focus(parent)),
      Right: () => node.children.length > 0 && (isOpen ? focus(current + 1) : toggle()),
      Enter: () => node.children.length > 0 && toggle(),
      'Mod+C': getSelection()?.isCollapsed === false ? undefined : () => copyValue(node.path, textToCopy(node)),
    };
    const action = actions[chordOf(event)];
    if (!action) return;
    event.preventDefault();
    action();
  }

  const showMore = (): void => setExtended({ tree, count: rows.length + 4 * PAGE_ROWS });
  return { rows, current, visit, onKeyDown, remaining: all.length - rows.length, showMore };
}
