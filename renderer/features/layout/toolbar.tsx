import type { MouseEvent } from 'react';
import { focusOn } from '../../platform/focus.ts';
import { Contents, type TabProps } from './region.tsx';
import { toolbarIcons, toolbarItems } from './regions.tsx';
import './toolbar.css';

/** After a click on a plain button, the arrow keys should still move through the log. */
function keepFocusOnTable(event: MouseEvent): void {
  if ((event.target as Element).closest('.text-box, .popover-anchor')) return;
  event.preventDefault();
  focusOn('table');
}

export function Toolbar({ tab }: TabProps) {
  return (
    <div className="toolbar" onMouseDown={keepFocusOnTable}>
      <Contents of={toolbarItems} tab={tab} />
      <div className="toolbar-group">
        <Contents of={toolbarIcons} tab={tab} />
      </div>
    </div>
  );
}
