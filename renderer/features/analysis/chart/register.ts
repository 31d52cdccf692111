import { numericFields } from '../../../model/log/numeric-fields.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { registerTabCommands, withTimestamps } from '../../../model/tabs/tab-commands.ts';
import { focusOn } from '../../../platform/focus.ts';
import { notify } from '../../../platform/stores/notices.ts';
import { registerTabDialog } from '../../layout/regions.tsx';
import { timelineButtons, underTimeline } from '../timeline/timeline.tsx';
import { BandDialog, bandDialog } from './band-dialog.tsx';
import { chartOf } from './chart-state.ts';
import { ChartButton, FieldChart } from './field-chart.tsx';

/** Opens the chart, or enters it if it is open. */
function chart(tab: Tab): void {
  const field = chartOf(tab).state.of ?? numericFields(tab.log.state)[0] ?? tab.log.state.fields[0]?.name;
  if (field === undefined) return notify('This log has no fields to chart. Extract one first.');
  chartOf(tab).show(field);
  focusOn('chart');
}

registerTabCommands({ chart: withTimestamps(chart) });
registerTabDialog(bandDialog, BandDialog);
timelineButtons.add(ChartButton, { order: 90 });
underTimeline.add(FieldChart);
