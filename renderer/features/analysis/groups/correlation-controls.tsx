// What grouping and ids add to the view strip, the entry panel and the row menu.
import { Fingerprint, Group } from 'lucide-react';
import type { Tab } from '../../../model/tab/tab.ts';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import { ViewNote } from '../../layout/view-strip.tsx';
import type { FieldProps } from '../../table/entry/field-row.tsx';
import { commandItem, type MenuItem } from '../../table/row-menu/row-menu-items.ts';
import { correlationOf } from './correlation.ts';
import { selectedText, textOf } from './selected-text.ts';
import { groupDialog } from './use-group-form.ts';

export function GroupingNote({ tab }: TabProps) {
  const grouping = useStore(tab.view, (view) => view.grouping);
  if (!grouping) return null;
  const bounds = [grouping.start && `, from ${grouping.start}`, grouping.end && ` to ${grouping.end}`].filter(Boolean);
  return (
    <ViewNote
      icon={Group}
      text={`Requests by ${grouping.by.join(' and ')}${bounds.join('')}`}
      undoLabel="Ungroup"
      onUndo={() => correlationOf(tab).group(null)}
      onEdit={() => groupDialog.show()}
    />
  );
}

export function EverythingWithNote({ tab }: TabProps) {
  const idSearch = useStore(correlationOf(tab), (state) => state.idSearch);
  if (!idSearch) return null;
  return (
    <ViewNote
      icon={Fingerprint}
      text={`Everything with ${idSearch.id}`}
      describesFilter
      undoLabel="Back to the earlier filter"
      onUndo={() => correlationOf(tab).leaveIdSearch()}
    />
  );
}

export function EverythingWithButton({ tab, name, value, tabIndex }: FieldProps) {
  if (name === 'level') return null;
  return (
    <IconButton
      icon={Fingerprint}
      label={`Show everything with this ${name}`}
      tabIndex={tabIndex}
      onClick={() => correlationOf(tab).showEverythingWith({ value, field: name })}
    />
  );
}

const MAX_QUOTE_LENGTH = 24;

const quote = (text: string): string =>
  `“${text.length > MAX_QUOTE_LENGTH ? `${text.slice(0, MAX_QUOTE_LENGTH)}…` : text}”`;

export function everythingWithItem(tab: Tab): MenuItem | null {
  const id = correlationOf(tab).selectedId();
  if (!id) return null;
  return commandItem('everythingWith', {
    title: `Show everything with ${id.field === undefined ? '' : `${id.field} `}${quote(String(id.value))}`,
    run: () => correlationOf(tab).showEverythingWith(id),
  });
}

export function makeFieldItem(tab: Tab): MenuItem {
  const choice = selectedText(tab.selection.state.current);
  if (!choice) return commandItem('makeField');
  return commandItem('makeField', {
    title: `Extract a field from ${quote(textOf(choice))}…`,
    run: () => correlationOf(tab).askToExtract(choice),
  });
}
