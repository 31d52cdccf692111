import { CircleMinus } from 'lucide-react';
import { useState } from 'react';
import type { FieldCounts, ValueCount } from '../../../../shared/api/stats-model.ts';
import { isTimed } from '../../../model/log/log-state.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { showHidden } from '../../../ui/text/show-hidden.ts';
import { writeCount, writeShare } from '../../../ui/text/write-number.ts';
import { chartOf } from '../chart/chart-state.ts';
import { toggleTerm, valueTerm, withoutTerm } from './field-terms.ts';
import { Histogram } from './histogram.tsx';

const FEW_VALUES = 5;
/** Numbers with no more distinct values than this are codes, such as a status, and are listed. */
const MAX_CODES = 16;

/** Names of numeric identifiers, for which a mean is meaningless. */
const ID_NAME = /(?:^|[._-])(?:(?:p|pp|t|e?u|e?g)?id|thread|port)$|[a-z]I[dD]$/;

interface RowProps {
  counts: FieldCounts;
  item: ValueCount;
  query: string;
  onTerm(term: string): void;
}

function ValueRow({ counts: { name, entries }, item, query, onTerm }: RowProps) {
  const text =
    item.value === '' ? '(empty)' : showHidden(String(item.value)).replaceAll('\n', '↵') + (item.cut ? '…' : '');
  const term = valueTerm(name, item, false);
  const countError =
    item.doubt > 0 ? `\nApproximate: from ${writeCount(item.count)} to ${writeCount(item.count + item.doubt)}` : '';
  return (
    <li className="value-row">
      <button aria-pressed={withoutTerm(query, term) !== null} title={text + countError} onClick={() => onTerm(term)}>
        <span className="value-bar" style={{ width: `${(100 * item.count) / entries}%` }} />
        <span className="value-text ellipsis" data-level={name === 'level' ? item.value : undefined}>
          {text}
        </span>{' '}
        <span className="value-count">{(item.doubt > 0 ? '≥' : '') + writeCount(item.count)}</span>{' '}
        <span className="value-share">{writeShare(item.count, entries)}</span>
      </button>
      <IconButton icon={CircleMinus} label={`Filter out ${text}`} onClick={() => onTerm(valueTerm(name, item, true))} />
    </li>
  );
}

/** One field's distribution and most frequent values. A click narrows the query. */
export function FieldValues({ tab, counts }: { tab: Tab; counts: FieldCounts }) {
  const { name, top, entries, counted, distinct, floor } = counts;
  const [showsAll, setShowsAll] = useState(false);
  const query = useStore(tab.view, (state) => state.query);
  const hasTimes = useStore(tab.log, isTimed);
  const onTerm = (term: string): void => tab.filter.replace(toggleTerm(tab.filter.state.text, term));
  const isMeasure = distinct > (counts.distribution?.unit ? FEW_VALUES : MAX_CODES) && !ID_NAME.test(name);
  const distribution = isMeasure ? counts.distribution : null;
  const areUnique = distinct > MAX_CODES && floor === 0 && distinct === counted;
  // A "1 more" link would take as much space as the value it hides.
  const few = distribution || areUnique ? 0 : top.length <= FEW_VALUES + 2 ? top.length : FEW_VALUES;
  if (counted === 0) return <p className="field-note">{entries === 0 ? 'No entries' : 'In none of these entries'}</p>;
  return (
    <>
      {distribution && <Histogram tab={tab} name={name} distribution={distribution} onTerm={onTerm} />}
      {(showsAll || few > 0) && (
        <ul>
          {top.slice(0, showsAll ? undefined : few).map((item) => (
            <ValueRow key={String(item.value)} counts={counts} item={item} query={query} onTerm={onTerm} />
          ))}
        </ul>
      )}
      {areUnique && !distribution && <p className="field-note">No value occurs twice</p>}
      {floor > 0 && (showsAll || few > 0) && (
        <p className="field-note">
          Approximate: too many distinct values to count exactly. Those with a count of {writeCount(floor)} or less may
          be missing.
        </p>
      )}
      <p className="field-note">
        {top.length > few && (
          <button onClick={() => setShowsAll(!showsAll)}>
            {showsAll
              ? 'Fewer'
              : top.length < distinct
                ? `${areUnique ? 'Show' : 'Top'} ${top.length}`
                : `All ${top.length}`}
          </button>
        )}
        {distribution && hasTimes && <button onClick={() => chartOf(tab).show(name)}>Chart over time</button>}
        {counted < entries && <span>in {writeShare(counted, entries)} of entries</span>}
      </p>
    </>
  );
}
