import { CircleMinus, X } from 'lucide-react';
import { useLayoutEffect, useRef, type KeyboardEvent } from 'react';
import { flushSync } from 'react-dom';
import { isNegated, negateTerm } from '../../../../shared/query/edit-terms.ts';
import { queryError } from '../../../model/log/query-error.ts';
import { focusOn } from '../../../platform/focus.ts';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { showHidden } from '../../../ui/text/show-hidden.ts';
import type { TabProps } from '../../layout/region.tsx';
import { setTerms, termsOfFilter, type FilterTerm } from './filter-terms.ts';

const ARROW_STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

function useTermChips({ tab }: TabProps) {
  const { text, disabled } = useStore(tab.filter);
  const applied = useStore(tab.view, (view) => view.query);
  const list = useRef<HTMLUListElement>(null);
  // While the text is invalid, the chips stay those of the query in effect.
  const query = [text, applied].find((each) => !queryError(each)) ?? '';
  const terms = termsOfFilter(query, disabled);

  // The chips take height from the table, where a row that a jump has placed by share would move with it.
  const isShown = terms.length > 0;
  useLayoutEffect(() => {
    const { feed, follow, selection } = tab;
    const shown = selection.onScreen();
    const isPlaced = feed.state.scroll?.placement.kind === 'share' && feed.state.scroll.key === shown?.row.key;
    if (shown && isPlaced && follow.state.mode !== 'on') feed.scrollTo(shown.row, { kind: 'pixels', top: shown.top });
  }, [tab, isShown]);

  function focusChip(index: number): void {
    const boxes = [...(list.current?.querySelectorAll('input') ?? [])];
    if (boxes.length === 0) focusOn('table');
    else boxes[Math.max(0, Math.min(index, boxes.length - 1))]!.focus();
  }

  const change = (index: number, part: Partial<FilterTerm>): void =>
    setTerms(tab, terms.with(index, { ...terms[index]!, ...part }));
  const toggle = (index: number): void => change(index, { isOn: !terms[index]!.isOn });
  const negate = (index: number): void => change(index, { term: negateTerm(terms[index]!.term) });

  function remove(index: number): void {
    flushSync(() => setTerms(tab, terms.toSpliced(index, 1)));
    focusChip(index);
  }

  function onKeyDown(event: KeyboardEvent, index: number): void {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key in ARROW_STEPS) focusChip(index + ARROW_STEPS[key]!);
    else if (key === '-') negate(index);
    else if (key === 'Delete' || key === 'Backspace') remove(index);
    else if (key === 'Escape') focusOn('table');
    else return;
    event.preventDefault();
  }

  return { list, terms, toggle, negate, remove, onKeyDown };
}

/** The query's terms, each of which can be switched off, negated or removed. */
export function TermChips(props: TabProps) {
  const { list, terms, toggle, negate, remove, onKeyDown } = useTermChips(props);
  if (terms.length === 0) return null;
  return (
    <ul ref={list} className="term-chips" aria-label="Filter terms">
      {terms.map(({ term, isOn }, index) => (
        // Keyed by place, so that a chip keeps the focus when it is negated.
        <li key={String(index)} className="term-chip" onKeyDown={(event) => onKeyDown(event, index)}>
          <label title={term}>
            <input
              type="checkbox"
              checked={isOn}
              data-focus={index === 0 ? 'terms' : undefined}
              onChange={() => toggle(index)}
            />
            <span className="mono ellipsis">{showHidden(term)}</span>
          </label>
          <IconButton
            icon={CircleMinus}
            label={`Negate ${term}`}
            title="Negate (-)"
            aria-pressed={isNegated(term)}
            onClick={() => negate(index)}
          />
          <IconButton icon={X} label={`Remove ${term}`} title="Remove (Delete)" onClick={() => remove(index)} />
        </li>
      ))}
    </ul>
  );
}
