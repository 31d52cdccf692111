import { useState } from 'react';
import { toErrorData } from '../../../../shared/errors.ts';
import { HOUR, MINUTE, SECOND, type Micros, type Range } from '../../../../shared/time/micros.ts';
import { writeExactTime } from '../../../model/log/write-time.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { focusOn } from '../../../platform/focus.ts';
import { displayZone } from '../../../platform/stores/display-zone.ts';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { useStore } from '../../../ui/state/store.ts';

export const rangePopover = new Overlay();

interface PresetGroup {
  title: string;
  presets: [label: string, range: Range][];
}

function presetGroups(last: Micros | null, current: Micros | null): PresetGroup[] {
  const groups: PresetGroup[] = [];
  if (last !== null) {
    const spans = Object.entries({ '5 min': 5 * MINUTE, '15 min': 15 * MINUTE, '1 hour': HOUR, '24 hours': 24 * HOUR });
    const presets: PresetGroup['presets'] = spans.map(([label, span]) => [label, { from: last - span, until: null }]);
    groups.push({ title: 'The log’s last', presets });
  }
  if (current !== null) {
    // A range excludes its end, so one microsecond is added to include the entry itself.
    const around = (span: Micros): Range => ({ from: current - span, until: current + span + 1 });
    groups.push({
      title: 'Around the current entry',
      presets: [
        ['± 10 s', around(10 * SECOND)],
        ['± 5 min', around(5 * MINUTE)],
        ['From it', { from: current, until: null }],
        ['Up to it', { from: null, until: current + 1 }],
      ],
    });
  }
  return groups;
}

export function useRangeForm(tab: Tab) {
  const { range } = tab.view.state;
  const written = (time: Micros | null = null): string =>
    time === null ? '' : writeExactTime(time, displayZone.state);
  const [texts, setTexts] = useState({ from: written(range?.from), until: written(range?.until) });
  const [submitError, setSubmitError] = useState<string | null>(null);
  const last = useStore(tab.log, (log) => log.last);

  function choose(next: Range | null): void {
    void tab.view.change({ range: next });
    rangePopover.hide();
    focusOn('table');
  }

  async function submit(): Promise<void> {
    const read = async (text: string) => (text.trim() === '' ? null : (await tab.navigation.readTime(text)).time);
    try {
      const [from, until] = await Promise.all([read(texts.from), read(texts.until)]);
      if (from !== null && until !== null && until <= from) setSubmitError('Until must be later than From.');
      else choose(from === null && until === null ? null : { from, until });
    } catch (error) {
      setSubmitError(toErrorData(error).message);
    }
  }

  function type(side: keyof Range, text: string): void {
    setTexts({ ...texts, [side]: text });
    setSubmitError(null);
  }

  return { texts, submitError, type, submit, choose, groups: presetGroups(last, tab.navigation.referenceTime()) };
}
