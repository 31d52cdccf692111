import { useEffect, useState, type KeyboardEvent } from 'react';
import type { FolderItem } from '../../../../shared/api/model.ts';
import { isCancelled, toErrorData } from '../../../../shared/errors.ts';
import { isContainerAddress, matchesName } from '../../../../shared/source/container-address.ts';
import { isAddress } from '../../../../shared/source/source-address.ts';
import { includesIgnoringCase } from '../../../../shared/text/fold-case.ts';
import { tabs } from '../../../model/tabs/tabs.ts';
import { host } from '../../../platform/engine/connection.ts';
import { NO_OPTION, useListbox } from '../../../ui/controls/use-listbox.ts';
import { CancellableTask } from '../../../ui/state/cancellable-task.ts';
import { useDebounced } from '../../../ui/state/use-debounced.ts';
import { withSeparator } from '../../../ui/text/split-path.ts';
import { openDialog } from './open-logs.ts';
import { isHostUnfinished, placeOf, splitTyped, withOptions, type Place } from './places.ts';
import { enteredPath, splitPatterns } from './typed-paths.ts';
import { useListing } from './use-listing.ts';

/** A folder of many thousand files is narrowed by typing, not scrolled. */
const MAX_ITEMS = 300;

/** The folder of the active tab. For remote files it is only the scheme, as listing more may need a login. */
function startingText(): string | null {
  const path = tabs.state.active?.files.paths[0] ?? '';
  if (isContainerAddress(path)) return splitTyped(path.replace(/\?.*/s, '')).folder;
  return (isAddress(path) ? path.slice(0, path.indexOf('//') + 2) : splitTyped(path).folder) || null;
}

/** The typed path drives the list: its folder is listed, and its last name narrows the listing. */
export function useOpenDialog() {
  const [typed, setTyped] = useState(() => openDialog.start ?? startingText());
  const [isUnfinished, setUnfinished] = useState(false);
  const [submitError, setSubmitError] = useState<string | null>(null);
  const [isOpening, setOpening] = useState(false);
  const [opening] = useState(() => new CancellableTask());
  // Closing the dialog gives up a connection that is still being made.
  useEffect(() => (isOpening ? () => opening.cancel() : undefined), [opening, isOpening]);
  const [inputs, setInputs] = useState({ include: '', exclude: '', selector: '', context: '' });
  const [checked, setChecked] = useState<string[]>([]);
  const [tickedHosts, setHosts] = useState<string[]>([]);
  const { folder, name, query } = splitTyped(typed ?? '');
  const place = placeOf(folder);
  const isHostList = /^ssh[^/]*\/\/$/.test(folder);
  const hosts = isHostList ? tickedHosts : [];
  const hasContainers = isContainerAddress(folder);
  const { selector, context } = inputs;
  // Each listing of containers runs a program, so options are applied at a pause in typing.
  const [options] = useDebounced(withOptions(query, { selector, context }));
  const listing = useListing(isUnfinished ? null : folder + (hasContainers ? options : ''));
  const text = typed ?? (listing.value && !isAddress(listing.value.path) ? withSeparator(listing.value.path) : '');

  const { parent = null, items: all = [] } = listing.value ?? {};
  const matching = all.filter((item) => {
    if (name === '') return !item.name.startsWith('.');
    return hasContainers && name.includes('*')
      ? matchesName(name, item.name.split('/')[0]!)
      : includesIgnoringCase(item.name, name);
  });
  const items = matching.slice(0, MAX_ITEMS);
  if (parent !== null && name === '') items.unshift({ name: '..', path: parent, folder: true, bytes: 0, modified: 0 });

  const listbox = useListbox(items.length, NO_OPTION);
  const { active } = listbox;

  function goTo(path: string | null, mayBeUnfinished = false): void {
    setTyped(path);
    setUnfinished(mayBeUnfinished);
    listbox.reset();
    setSubmitError(null);
  }

  const refuse = (error: unknown): void => setSubmitError(toErrorData(error).message);

  function open(paths: string[]): void {
    if (isOpening) return;
    const [include, exclude] = [splitPatterns(inputs.include), splitPatterns(inputs.exclude)];
    const isRemote = paths.some(isAddress);
    setOpening(isRemote);
    setSubmitError(null);
    tabs
      .openLog({ paths, include, exclude }, isRemote ? { signal: opening.start() } : {})
      .catch((error: unknown) => isCancelled(error) || refuse(error))
      .finally(() => setOpening(false));
  }

  /** The address of a namespace or of what is typed lacks the options, which a container's own has. */
  const withAllOptions = (path: string): string =>
    hasContainers ? withOptions(path + query, { selector, context }) : path;
  const pathOf = (item: FolderItem): string => (item.folder ? withAllOptions(item.path) : item.path);

  function type(next: string): void {
    const entered = enteredPath(text, next);
    goTo(entered, isHostUnfinished(text, entered, isUnfinished));
  }

  /** Ticked hosts are browsed together, as `ssh://{web1,web2}/`. */
  function tickHost(own: string): void {
    setHosts(hosts.includes(own) ? hosts.filter((other) => other !== own) : [...hosts, own]);
  }

  function browseHosts(): void {
    goTo(`${folder}${hosts.length > 1 ? `{${hosts.join(',')}}` : hosts[0]}/`);
    setHosts([]);
  }

  function tick(item: FolderItem): void {
    const path = pathOf(item);
    if (item.kind === 'host') tickHost(item.name);
    else if (item.name !== '..')
      setChecked(checked.includes(path) ? checked.filter((other) => other !== path) : [...checked, path]);
  }

  function choose(item: FolderItem): void {
    if (item.kind === 'host' && hosts.length > 0) tick(item);
    else if (item.folder) goTo(withSeparator(item.path) + query);
    else if (checked.length > 0) tick(item);
    else open([item.path]);
  }

  const listed = listing.fresh ? (items[active] ?? all.find((item) => item.name === name)) : undefined;

  const isBareScheme = name === '' && folder.endsWith('://');
  const canOpenText = text !== '' && (!isBareScheme || hasContainers);

  /** Opens the checked items, or else the highlighted or typed path. A folder is opened as one log. */
  function submit(): void {
    if (hosts.length > 0) browseHosts();
    else if (isHostList && (listed ?? name)) goTo(listed?.path ?? `${text}/`);
    else if (checked.length > 0) open(checked);
    else if (listed && listed.name !== '..') open([pathOf(listed)]);
    else if (canOpenText) open([withAllOptions(text.slice(0, text.length - query.length))]);
  }

  /** Enter opens what is typed, but navigates into a highlighted folder. A held key does not go on to open that. */
  function enter({ shiftKey, ctrlKey, metaKey, repeat }: KeyboardEvent): void {
    if (repeat) return;
    if (shiftKey) return listed && tick(listed);
    if (ctrlKey || metaKey) return submit();
    if (listed?.folder && active !== NO_OPTION && hosts.length === 0) choose(listed);
    else submit();
  }

  function pickFolder(): void {
    host.pickPaths?.('folder').then(([path]) => path && goTo(withSeparator(path)), refuse);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const completion = name === '' || event.shiftKey ? undefined : (items[active] ?? items[0]);
    if (event.key === 'Enter') enter(event);
    else if (event.key === 'Tab' && isUnfinished && !event.shiftKey) goTo(text);
    else if (event.key === 'Tab' && completion && completion.name !== name) {
      goTo(
        (completion.folder
          ? withSeparator(completion.path)
          : hasContainers
            ? folder + completion.name
            : completion.path) + query,
      );
    } else return listbox.onKeyDown(event);
    event.preventDefault();
  }

  const isGlob = !hasContainers && /[*?[{]/.test(isAddress(text) ? text.replace(/^[^/]*\/\/[^/]*/, '') : text);
  const error = submitError ?? (isGlob ? null : listing.error?.message) ?? null;

  function describeAction(): string {
    if (isOpening) return 'Opening…';
    if (hosts.length > 1) return `Browse ${hosts.length} hosts`;
    if (isHostList && (checked.length === 0 || hosts.length > 0 || listed || name !== '')) return 'Browse';
    if (checked.length > 0) return checked.length > 1 ? `Merge ${checked.length}` : 'Open';
    const isFolder = listed ? listed.folder : name === '';
    if (hasContainers) return isFolder || name.includes('*') ? 'Follow all' : 'Open';
    return isFolder && !isBareScheme ? 'Open folder' : 'Open';
  }

  function describeListing(): string | null {
    if (isUnfinished) return 'Press Tab to list this host’s folder.';
    if (listing.isLoading) return 'Listing…';
    if (items.length > 0 || !listing.fresh || error) return null;
    if (folder.endsWith('://') && place && (name === '' || !hasContainers)) return place.hint;
    if (listing.value?.cannotList) return 'Enter opens this address.';
    if (hasContainers) return 'No container matches.';
    return isGlob
      ? 'Enter opens the files that match, merged.'
      : 'No matching files. Shorten the name, or paste a full path.';
  }

  const unlisted = Math.max(0, matching.length - MAX_ITEMS);
  return {
    text,
    items,
    unlisted,
    listbox,
    error,
    hint: describeListing(),
    action: describeAction(),
    place,
    hasContainers,
    inputs,
    setInputs,
    isChecked: (item: FolderItem) =>
      item.kind === 'host' ? hosts.includes(item.name) : checked.includes(pathOf(item)),
    goToPlace: ({ schemes: [scheme] }: Place) => goTo(scheme ? `${scheme}://` : null),
    retry: listing.error && !submitError && isAddress(folder) ? listing.retry : null,
    type,
    tick,
    choose,
    submit,
    pickFolder,
    onKeyDown,
  };
}
