import type { Tab } from '../../../model/tab/tab.ts';
import { focusOn } from '../../../platform/focus.ts';
import { counted } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import { useAlternatives, type Alternative } from './use-alternatives.ts';

function choose(tab: Tab, { change: { query, ...rest } }: Alternative): void {
  if (query !== undefined) tab.filter.replace(query);
  void tab.view.change(rest);
  focusOn('table');
}

/** What the user may have meant by a filter that matches nothing, each with its count. */
export function Alternatives({ tab }: TabProps) {
  const { alternatives, isSearching } = useAlternatives(tab);
  return (
    <div className="alternatives" role="group" aria-label="Did you mean" aria-live="polite" aria-busy={isSearching}>
      {alternatives.map((alternative) => {
        const { change, reason, count } = alternative;
        return (
          <button key={JSON.stringify(change)} onClick={() => choose(tab, alternative)}>
            <span>
              {change.query !== undefined && <code>{change.query}</code>} <span>{reason}</span>
            </span>{' '}
            <strong>{counted(count, 'match', 'matches')}</strong>
          </button>
        );
      })}
    </div>
  );
}
