import { CompositeItem } from '@floating-ui/react';
import { Box, Boxes, FileText, Folder, Server, Square, SquareCheck } from 'lucide-react';
import { useRef } from 'react';
import { COMMANDS } from '../../../../shared/api/commands.ts';
import type { FolderItem } from '../../../../shared/api/model.ts';
import { MILLISECOND } from '../../../../shared/time/micros.ts';
import { writeTime } from '../../../model/log/write-time.ts';
import { host } from '../../../platform/engine/connection.ts';
import { displayZone } from '../../../platform/stores/display-zone.ts';
import { ButtonGroup } from '../../../ui/controls/button-group.tsx';
import { Dialog } from '../../../ui/controls/dialog.tsx';
import { ErrorMessage } from '../../../ui/controls/error-message.tsx';
import { TextInput } from '../../../ui/controls/text-input.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { writeBytes, writeCount } from '../../../ui/text/write-number.ts';
import { openDialog, openDropped, sourceKinds } from './open-logs.ts';
import { PLACES } from './places.ts';
import { RecentList } from './recent-list.tsx';
import { useOpenDialog } from './use-open-dialog.ts';

const ICONS = { host: Server, namespace: Boxes, container: Box };

function ItemDetails({ item }: { item: FolderItem }) {
  const zone = useStore(displayZone);
  const modified = writeTime(Math.floor(item.modified) * MILLISECOND, zone).slice(0, 16);
  const Icon = item.kind ? ICONS[item.kind] : item.folder ? Folder : FileText;
  const isFile = !item.folder && !item.kind;
  return (
    <>
      <Icon size={14} />
      <span className="ellipsis">{item.name}</span>
      {item.detail && <span className="muted item-detail">{item.detail}</span>}
      {item.kind === 'container' && <span className="status-dot" data-status={item.isStopped ? 'ended' : 'running'} />}
      {isFile && <span className="muted">{writeBytes(item.bytes)}</span>}
      {isFile && <span className="muted">{modified}</span>}
    </>
  );
}

const PATTERN_INPUTS = [
  { name: 'include', label: 'Include', example: 'Such as *.log nginx/**' },
  { name: 'exclude', label: 'Exclude', example: 'Such as *.gz debug' },
] as const;

const CONTAINER_INPUTS = [
  { name: 'selector', label: 'Selector', example: 'Such as app=web' },
  { name: 'context', label: 'Context', example: 'The current one' },
] as const;

/** Opens files, folders and globs of the machine that Kerf runs on, and every kind of address. */
export function OpenDialog() {
  const { text, items, unlisted, listbox, error, type, choose, submit, onKeyDown, ...form } = useOpenDialog();
  const upload = useRef<HTMLInputElement>(null);
  const path = useRef<HTMLInputElement>(null);
  /** For a button that changes the list, which is driven from the path. */
  const thenType = (action: () => void) => (): void => {
    path.current?.focus();
    action();
  };
  return (
    <Dialog overlay={openDialog} title="Open a log" width={680}>
      <div className="stack">
        <ButtonGroup className="places" role="toolbar" aria-label="Location">
          {PLACES.map((place) => (
            <CompositeItem
              key={place.title}
              render={<button className="chip" aria-pressed={place === form.place} />}
              onClick={thenType(() => form.goToPlace(place))}
            >
              {place.title}
            </CompositeItem>
          ))}
        </ButtonGroup>
        <div className="text-box">
          <TextInput
            ref={path}
            role="combobox"
            aria-label="Path"
            aria-invalid={error !== null}
            aria-expanded={items.length > 0}
            {...listbox.inputProps}
            data-autofocus
            value={text}
            onText={type}
            onKeyDown={onKeyDown}
          />
        </div>
        <div className="folder-listing">
          <ErrorMessage>{error}</ErrorMessage>
          {form.retry && (
            <button className="button" onClick={thenType(form.retry)}>
              Try again
            </button>
          )}
          {form.hint && <p className="muted">{form.hint}</p>}
          <ul className="options folder-items" aria-label="Files and folders" {...listbox.listProps}>
            {items.map((item, index) => (
              <li
                key={item.name}
                {...listbox.optionProps(index)}
                aria-checked={form.isChecked(item)}
                onClick={({ ctrlKey, metaKey, shiftKey, target }) =>
                  ctrlKey || metaKey || shiftKey || (target as Element).closest('.tick')
                    ? form.tick(item)
                    : choose(item)
                }
              >
                <span className="tick" title="Tick to merge (Shift+Enter)">
                  {item.name !== '..' && (form.isChecked(item) ? <SquareCheck size={14} /> : <Square size={14} />)}
                </span>
                <ItemDetails item={item} />
              </li>
            ))}
          </ul>
        </div>
        {unlisted > 0 && (
          <p className="muted">And {writeCount(unlisted)} more. Type part of a name to narrow the list.</p>
        )}
        <div
          className="pattern-inputs"
          title={form.hasContainers ? undefined : 'For the files of folders, globs and archives'}
        >
          {(form.hasContainers ? CONTAINER_INPUTS : PATTERN_INPUTS).map(({ name, label, example }) => (
            <label key={name}>
              {label}
              <span className="text-box">
                <TextInput
                  placeholder={example}
                  value={form.inputs[name]}
                  onText={(typed) => form.setInputs({ ...form.inputs, [name]: typed })}
                  onKeyDown={({ key }) => key === 'Enter' && submit()}
                />
              </span>
            </label>
          ))}
        </div>
        <RecentList limit={3} />
        <div className="button-row">
          {sourceKinds.items.map(({ command, dialog }, index, all) => (
            <button
              key={command}
              className={index === all.length - 1 ? 'button set-apart' : 'button'}
              onClick={() => dialog.show()}
            >
              {COMMANDS[command].title}
            </button>
          ))}
          {host.pickPaths ? (
            <button className="button" onClick={form.pickFolder}>
              Choose a folder…
            </button>
          ) : (
            <button className="button" onClick={() => upload.current?.click()}>
              Upload from this computer…
            </button>
          )}
          <button className="button primary" onClick={thenType(submit)}>
            {form.action}
          </button>
        </div>
        <input
          ref={upload}
          type="file"
          multiple
          hidden
          onChange={({ target }) => void openDropped([...(target.files ?? [])].map((file) => ({ file })))}
        />
      </div>
    </Dialog>
  );
}
