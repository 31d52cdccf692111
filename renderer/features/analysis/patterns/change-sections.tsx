import { Fragment, type ReactNode } from 'react';
import { useRowKeys } from '../../../ui/controls/use-row-keys.ts';

interface Props<Change extends { kind: string }> {
  sections: readonly [title: string, kinds: Change['kind'][]][];
  changes: readonly Change[];
  keyOf(change: Change): string;
  drawRow(change: Change, tabIndex: number): ReactNode;
}

/** Changes under a heading for each group of kinds. The arrow keys move through them all. */
export function ChangeSections<Change extends { kind: string }>({ sections, changes, keyOf, drawRow }: Props<Change>) {
  const { listProps, tabIndexOf } = useRowKeys(changes.map(keyOf));
  return (
    <div role="presentation" {...listProps}>
      {sections.map(([title, kinds]) => {
        const own = changes.filter(({ kind }) => kinds.includes(kind));
        if (own.length === 0) return null;
        return (
          <div key={title} className="change-section">
            <h2>{title}</h2>
            <ul aria-label={title}>
              {own.map((change) => (
                <Fragment key={keyOf(change)}>{drawRow(change, tabIndexOf(keyOf(change)))}</Fragment>
              ))}
            </ul>
          </div>
        );
      })}
    </div>
  );
}
