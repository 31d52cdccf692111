import { useCallback, useState } from 'react';
import { MAX_COUNTED_FIELDS, type FieldCounts } from '../../../../shared/api/stats-model.ts';
import { andAlso, fieldTerm, writeFieldName } from '../../../../shared/query/write-query.ts';
import { withView } from '../../../model/log/with-view.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { Dialog } from '../../../ui/controls/dialog.tsx';
import { ErrorMessage } from '../../../ui/controls/error-message.tsx';
import { Meter } from '../../../ui/controls/meter.tsx';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { useStore } from '../../../ui/state/store.ts';
import { useAsync } from '../../../ui/state/use-async.ts';
import { showHidden } from '../../../ui/text/show-hidden.ts';
import { counted, countedEntries, writeCount, writeShare } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import { chartOf, type Band } from './chart-state.ts';
import { compareBand, type Difference } from './compare-band.ts';

export const bandDialog = new Overlay();

/** Each dozen takes a pass over the log for either side. */
const MAX_FIELDS = 3 * MAX_COUNTED_FIELDS;
const MAX_DIFFERENCES = 20;

async function compare(tab: Tab, band: Band, signal: AbortSignal, onDone: (done: number) => void) {
  const { scan: _, ...spec } = tab.view.state;
  const own = tab.log.state.fields.toSorted((a, b) => Number(b.suggested) - Number(a.suggested));
  const all = [...new Set(['level', 'source', ...own.map(({ name }) => name)])].filter((name) => name !== band.field);
  const names = all.slice(0, MAX_FIELDS);
  const countIn = (query: string, side: number): Promise<FieldCounts[]> =>
    withView(tab.id, { ...spec, query, grouping: null }, async (view) => {
      const counts: FieldCounts[] = [];
      while (counts.length < names.length) {
        const fields = names.slice(counts.length, counts.length + MAX_COUNTED_FIELDS);
        const onProgress = ({ done }: { done: number }): void =>
          onDone((side + (counts.length + done * fields.length) / names.length) / 2);
        counts.push(...(await engine.call('countFields', { view, fields }, { signal, onProgress })));
      }
      return counts;
    });
  const inside = await countIn(band.query, 0);
  const outside = await countIn(andAlso(band.before, `${writeFieldName(band.field)}:* NOT (${band.term})`), 1);
  const differences = compareBand(inside, outside).slice(0, MAX_DIFFERENCES);
  return { inside: inside[0]!.entries, outside: outside[0]!.entries, differences, skipped: all.length - names.length };
}

function DifferenceRow({ tab, difference }: TabProps & { difference: Difference }) {
  const { field, item, inside, outside, isBound } = difference;
  function filter(): void {
    bandDialog.hide();
    tab.filter.narrow(field, item.value, false);
  }
  return (
    <tr>
      <th scope="row">
        <button className="ellipsis" title="Filter for this value" disabled={item.cut} onClick={filter}>
          {showHidden(fieldTerm(field, item.value))}
        </button>
      </th>
      {[inside, outside].map((share, side) => (
        <td key={side}>
          <span className="band-bar" data-inside={side === 0} style={{ width: `${100 * share}%` }} />
          {(side === 1 && isBound ? '≤' : '') + writeShare(share, 1)}
        </td>
      ))}
    </tr>
  );
}

function Comparison({ tab, band }: TabProps & { band: Band }) {
  const [done, setDone] = useState(0);
  const { value, error } = useAsync(
    useCallback((signal: AbortSignal) => compare(tab, band, signal, setDone), [tab, band]),
  );
  if (error) return <ErrorMessage>{error.message}</ErrorMessage>;
  if (!value) return <Meter label="Comparing" done={done} />;
  const { inside, outside, differences, skipped } = value;
  return (
    <div className="stack">
      <p className="muted">
        {countedEntries(inside)} with <code>{band.term}</code>, against {writeCount(outside)} with another value.
        {skipped > 0 && ` ${counted(skipped, 'further field was', 'further fields were')} not compared.`}
      </p>
      {differences.length === 0 ? (
        <p>{inside * outside === 0 ? 'Nothing to compare.' : 'No field value is clearly more common in the band.'}</p>
      ) : (
        <table className="band-table">
          <thead>
            <tr>
              <th>Value</th>
              <th>In the band</th>
              <th>Outside</th>
            </tr>
          </thead>
          <tbody>
            {differences.map((difference, index) => (
              <DifferenceRow key={index} tab={tab} difference={difference} />
            ))}
          </tbody>
        </table>
      )}
    </div>
  );
}

export function BandDialog({ tab }: TabProps) {
  const band = useStore(chartOf(tab), (state) => state.band);
  return (
    <Dialog overlay={bandDialog} title="What differs in the band" width={600}>
      {band && <Comparison tab={tab} band={band} />}
    </Dialog>
  );
}
