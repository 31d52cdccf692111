import { useEffect, useLayoutEffect, useState } from 'react';
import type { Tab } from '../../../model/tab/tab.ts';
import { tooltipOf } from '../../../platform/commands/keys.tsx';
import { useAnchored } from '../../../ui/controls/use-anchored.ts';
import type { TabProps } from '../../layout/region.tsx';
import { actOnTerm, selectedTerm, SELECTION_COMMANDS, SELECTION_LABELS } from './selected-term.ts';

interface Selected {
  term: string;
  box: DOMRect;
}

/** The selected text, from when the pointer lets go of it until the user turns to something else. */
function useSelected(tab: Tab): Selected | null {
  const [selected, setSelected] = useState<Selected | null>(null);
  useEffect(() => {
    const controller = new AbortController();
    const options = { signal: controller.signal, capture: true, passive: true };
    const isOnActions = ({ target }: Event): boolean =>
      target instanceof Element && target.closest('.selection-actions') !== null;
    const hide = (): void => setSelected(null);
    let isPressed = false;

    function update(): void {
      const term = isPressed ? null : selectedTerm(tab);
      setSelected(term === null ? null : { term, box: getSelection()!.getRangeAt(0).getBoundingClientRect() });
    }
    function onPointerDown(event: PointerEvent): void {
      if (isOnActions(event)) return;
      isPressed = true;
      hide();
    }
    function onPointerUp(event: PointerEvent): void {
      isPressed = false;
      if (event.button === 0 && !document.querySelector('dialog:modal')) update();
    }

    document.addEventListener('selectionchange', update, options);
    document.addEventListener('pointerdown', onPointerDown, options);
    document.addEventListener('pointerup', onPointerUp, options);
    for (const type of ['keydown', 'contextmenu', 'wheel', 'scroll'])
      document.addEventListener(type, (event) => isOnActions(event) || hide(), options);
    return () => controller.abort();
  }, [tab]);
  return selected;
}

function Actions({ tab, selected: { term, box } }: TabProps & { selected: Selected }) {
  const { refs, floatingStyles } = useAnchored({ open: true, placement: 'top' });
  useLayoutEffect(() => refs.setPositionReference({ getBoundingClientRect: () => box }), [refs, box]);
  return (
    <div
      ref={refs.setFloating}
      className="selection-actions"
      role="group"
      aria-label="Selected text"
      style={floatingStyles}
      // A press would otherwise clear the selection and take the focus from the table.
      onMouseDown={(event) => event.preventDefault()}
    >
      {SELECTION_COMMANDS.map((command) => (
        <button key={command} className="chip" title={tooltipOf(command)} onClick={() => actOnTerm(command, tab, term)}>
          {SELECTION_LABELS[command]}
        </button>
      ))}
    </div>
  );
}

export function SelectionActions({ tab }: TabProps) {
  const selected = useSelected(tab);
  return selected && <Actions tab={tab} selected={selected} />;
}
