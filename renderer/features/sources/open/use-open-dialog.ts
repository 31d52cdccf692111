import { useCallback, useState, type KeyboardEvent } from 'react';
import type { FolderListing } from '../../../../shared/api/model.ts';
import { toErrorData } from '../../../../shared/errors.ts';
import { includesIgnoringCase } from '../../../../shared/text/fold-case.ts';
import { tabs } from '../../../model/tabs/tabs.ts';
import { engine, host } from '../../../platform/engine/connection.ts';
import { NO_OPTION, useListbox } from '../../../ui/controls/use-listbox.ts';
import { useAsync } from '../../../ui/state/use-async.ts';
import { splitPath, withSeparator } from '../../../ui/text/split-path.ts';
import { enteredPath, splitPatterns } from './typed-paths.ts';

export type FolderItem = FolderListing['items'][number];

/** A folder of many thousand files is narrowed by typing, not scrolled. */
const MAX_ITEMS = 300;

function useListing(folder: string) {
  const path = folder || undefined;
  return useAsync(useCallback((signal: AbortSignal) => engine.call('listFolder', { path }, { signal }), [path]));
}

/** The typed path drives the list: its folder is listed, and its last name narrows the listing. */
export function useOpenDialog() {
  const [typed, setTyped] = useState(() => splitPath(tabs.state.active?.files.paths[0] ?? '').folder || null);
  const [submitError, setSubmitError] = useState<string | null>(null);
  const [patterns, setPatterns] = useState({ include: '', exclude: '' });
  const [checked, setChecked] = useState<string[]>([]);
  const { folder, name } = splitPath(typed ?? '');
  const listing = useListing(folder);
  const text = typed ?? (listing.value ? withSeparator(listing.value.path) : '');

  const { parent = null, items: all = [] } = listing.value ?? {};
  const matching = all.filter((item) =>
    name === '' ? !item.name.startsWith('.') : includesIgnoringCase(item.name, name),
  );
  const items = matching.slice(0, MAX_ITEMS);
  if (parent !== null && name === '') items.unshift({ name: '..', path: parent, folder: true, bytes: 0, modified: 0 });

  const listbox = useListbox(items.length, NO_OPTION);
  const { active } = listbox;

  function goTo(path: string): void {
    setTyped(path);
    listbox.reset();
    setSubmitError(null);
  }

  const refuse = (error: unknown): void => setSubmitError(toErrorData(error).message);

  function open(paths: string[]): void {
    const [include, exclude] = [splitPatterns(patterns.include), splitPatterns(patterns.exclude)];
    tabs.openLog({ paths, include, exclude }).catch(refuse);
  }

  function tick({ path, name: own }: FolderItem): void {
    if (own !== '..')
      setChecked(checked.includes(path) ? checked.filter((other) => other !== path) : [...checked, path]);
  }

  function choose(item: FolderItem): void {
    if (item.folder) goTo(withSeparator(item.path));
    else if (checked.length > 0) tick(item);
    else open([item.path]);
  }

  const listed = listing.fresh ? (items[active] ?? all.find((item) => item.name === name)) : undefined;

  /** Opens the checked items, or else the highlighted or typed path. A folder is opened as one log. */
  function submit(): void {
    if (checked.length > 0) open(checked);
    else if (listed && listed.name !== '..') open([listed.path]);
    else if (text !== '') open([text]);
  }

  /** Enter opens what is typed, but navigates into a highlighted folder. A held key does not go on to open that. */
  function enter({ shiftKey, ctrlKey, metaKey, repeat }: KeyboardEvent): void {
    if (repeat) return;
    if (shiftKey) return listed && tick(listed);
    if (ctrlKey || metaKey) return submit();
    if (listed?.folder && active !== NO_OPTION) choose(listed);
    else submit();
  }

  function pickFolder(): void {
    host.pickPaths?.('folder').then(([path]) => path && goTo(withSeparator(path)), refuse);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const completion = name === '' || event.shiftKey ? undefined : (items[active] ?? items[0]);
    if (event.key === 'Enter') enter(event);
    else if (event.key === 'Tab' && completion && completion.name !== name) {
      goTo(completion.folder ? withSeparator(completion.path) : completion.path);
    } else return listbox.onKeyDown(event);
    event.preventDefault();
  }

  const isGlob = /[*?[{]/.test(text);
  const isFolder = listed ? listed.folder : name === '';
  const action =
    checked.length > 1 ? `Merge ${checked.length}` : checked.length === 0 && isFolder ? 'Open folder' : 'Open';
  const error = submitError ?? (isGlob ? null : listing.error?.message) ?? null;
  const whyEmpty = isGlob
    ? 'Enter opens the files that match, merged.'
    : 'No matching files. Shorten the name, or paste a full path.';
  const hint = items.length === 0 && listing.fresh && !error ? whyEmpty : null;
  const unlisted = Math.max(0, matching.length - MAX_ITEMS);
  return {
    text,
    items,
    unlisted,
    listbox,
    error,
    hint,
    action,
    patterns,
    checked,
    setPatterns,
    type: (next: string) => goTo(enteredPath(text, next)),
    tick,
    choose,
    submit,
    pickFolder,
    onKeyDown,
  };
}
