import { Search } from 'lucide-react';
import { Keys } from '../../../platform/commands/keys.tsx';
import { Dialog } from '../../../ui/controls/dialog.tsx';
import { TextInput } from '../../../ui/controls/text-input.tsx';
import { paletteDialog, usePalette } from './use-palette.ts';
import './palette.css';

export function Palette() {
  const { text, type, items, listbox, run, onKeyDown } = usePalette();
  const listed = items.length > 0;
  return (
    <Dialog overlay={paletteDialog} title="Command palette" width={520}>
      <div className="palette">
        <div className="palette-input">
          <Search size={15} />
          <TextInput
            role="combobox"
            aria-label="Command"
            aria-expanded={listed}
            {...listbox.inputProps}
            placeholder="A command, saved query, bookmark, source or tab"
            data-autofocus
            value={text}
            onText={type}
            onKeyDown={onKeyDown}
          />
        </div>
        {listed ? (
          <ul className="options" aria-label="Commands" {...listbox.listProps}>
            {items.map((item, index) => (
              <li key={`${index} ${item.title}`} {...listbox.optionProps(index)} onClick={() => run(item)}>
                <span className="ellipsis">{item.title}</span>
                {item.detail && <span className="muted">{item.detail}</span>}
                {item.chord && <Keys chord={item.chord} />}
              </li>
            ))}
          </ul>
        ) : (
          <p className="muted" role="status">
            No matches. Try fewer letters.
          </p>
        )}
      </div>
    </Dialog>
  );
}
