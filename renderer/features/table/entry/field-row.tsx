import { ChevronDown, ChevronRight, CircleMinus, CirclePlus, Columns3, Copy } from 'lucide-react';
import { useMemo, type CSSProperties } from 'react';
import type { FieldValue } from '../../../../shared/entry/entry.ts';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { Contents, Region, type TabProps } from '../../layout/region.tsx';
import { columnsOf } from '../columns/columns.ts';
import { copyValue } from './copy-value.ts';
import { entryPanel } from './entry-panel-state.ts';
import { textToCopy, type TreeRow } from './field-tree.ts';
import type { HighlightedText } from './pretty/highlighted-words.ts';
import { PrettyText, SearchedText } from './pretty/pretty-text.tsx';
import { splitText } from './pretty/split-text.ts';

export interface FieldProps extends TabProps {
  name: string;
  value: FieldValue;
  /** For each button. Only those of the tree's current row are stops for Tab. */
  tabIndex?: number;
}

/** Beside each field's value, before the buttons that filter by it. */
export const fieldButtons = new Region<FieldProps>();

export function FieldActions(props: FieldProps) {
  const { tab, name, value, tabIndex } = props;
  const column = useStore(columnsOf(tab), ({ all }) => all.find(({ id }) => id === `field:${name}`));
  return (
    <>
      {column && (
        <IconButton
          icon={Columns3}
          label={`${column.visible ? 'Hide' : 'Show'} the column ${name}`}
          tabIndex={tabIndex}
          onClick={() => columnsOf(tab).choose(column.id, { visible: !column.visible })}
        />
      )}
      <Contents of={fieldButtons} {...props} />
      <IconButton
        icon={CirclePlus}
        label={`Filter for this ${name}`}
        tabIndex={tabIndex}
        onClick={() => tab.owner.filter.narrow(name, value, false)}
      />
      <IconButton
        icon={CircleMinus}
        label={`Filter out this ${name}`}
        tabIndex={tabIndex}
        onClick={() => tab.owner.filter.narrow(name, value, true)}
      />
    </>
  );
}

/** A name that wraps between its words. */
export function FieldName({ name, search }: { name: string; search: string }) {
  return <SearchedText text={name} search={search} breakAfter={/[._/]|[a-z](?=[A-Z])/g} />;
}

function Value({ text, level, ...props }: { text: string; level?: string } & Pick<Props, 'search' | 'highlighted'>) {
  const parts = useMemo(() => splitText(text), [text]);
  return (
    <pre className="entry-value" data-level={level}>
      <PrettyText parts={parts} {...props} />
    </pre>
  );
}

interface Props extends TabProps, TreeRow {
  search: string;
  highlighted?: HighlightedText;
  isCurrent: boolean;
  onFocus(): void;
}

export function FieldRow({ tab, node, depth, isOpen, search, highlighted, isCurrent, onFocus }: Props) {
  const { id, path, label, text, field, children } = node;
  const isBranch = children.length > 0;
  const tabIndex = isCurrent ? 0 : -1;
  const Chevron = isOpen ? ChevronDown : ChevronRight;
  return (
    <div
      className="entry-field"
      role="treeitem"
      aria-label={isBranch ? path : `${path}: ${text?.slice(0, 200)}`}
      aria-level={depth + 1}
      aria-expanded={isBranch ? isOpen : undefined}
      tabIndex={tabIndex}
      style={{ '--depth': depth } as CSSProperties}
      onFocus={onFocus}
    >
      <span className="entry-name" title={path} onClick={() => isBranch && entryPanel.toggleNode(id)}>
        {isBranch && <Chevron size={12} />}
        <FieldName name={label} search={search} />
      </span>
      {isBranch && !isOpen && <span className="muted">{children.length} inside</span>}
      {!isBranch && (
        <Value text={text ?? ''} level={path === 'level' ? text! : undefined} {...{ search, highlighted }} />
      )}
      <span className="entry-actions">
        {field && <FieldActions tab={tab} name={field[0]} value={field[1]} tabIndex={tabIndex} />}
        <IconButton
          icon={Copy}
          label={`Copy ${path}`}
          tabIndex={tabIndex}
          onClick={() => copyValue(path, textToCopy(node))}
        />
      </span>
    </div>
  );
}
