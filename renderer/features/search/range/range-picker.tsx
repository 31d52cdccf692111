import { CalendarRange, X } from 'lucide-react';
import { isTimed } from '../../../model/log/log-state.ts';
import { writeRange } from '../../../model/log/write-time.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { tooltipOf } from '../../../platform/commands/keys.tsx';
import { displayZone } from '../../../platform/stores/display-zone.ts';
import { ErrorMessage } from '../../../ui/controls/error-message.tsx';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { Popover } from '../../../ui/controls/popover.tsx';
import { TextInput } from '../../../ui/controls/text-input.tsx';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import { TimePreview, useTypedTime } from '../jump/time-preview.tsx';
import { rangePopover, useRangeForm } from './use-range-form.ts';
import './range.css';

function RangeSide(props: { tab: Tab; label: string; hint: string; text: string; onType(text: string): void }) {
  const typedTime = useTypedTime(props.tab, props.text);
  return (
    <div className="range-side">
      <label className="text-box">
        <span>{props.label}</span>
        <TextInput value={props.text} onText={props.onType} />
      </label>
      <TimePreview time={typedTime} hint={props.hint} />
    </div>
  );
}

function RangeForm({ tab }: TabProps) {
  const { texts, submitError, type, submit, choose, groups } = useRangeForm(tab);
  return (
    <form
      className="range-form stack"
      onSubmit={(event) => {
        event.preventDefault();
        void submit();
      }}
    >
      <RangeSide
        tab={tab}
        label="From"
        hint="Such as 14:02 or -5m. Empty for the log’s start."
        text={texts.from}
        onType={(text) => type('from', text)}
      />
      <RangeSide
        tab={tab}
        label="Until"
        hint="Not included. Empty for the log’s end."
        text={texts.until}
        onType={(text) => type('until', text)}
      />
      <ErrorMessage>{submitError}</ErrorMessage>
      <div className="button-row">
        <button type="button" className="button" onClick={() => choose(null)}>
          All time
        </button>
        <button className="button primary">Apply</button>
      </div>
      {groups.map(({ title, presets }) => (
        <fieldset key={title}>
          <legend>{title}</legend>
          {presets.map(([label, range]) => (
            <button key={label} type="button" className="button" onClick={() => choose(range)}>
              {label}
            </button>
          ))}
        </fieldset>
      ))}
    </form>
  );
}

export function RangePicker({ tab }: TabProps) {
  const range = useStore(tab.view, (state) => state.range);
  const timed = useStore(tab.log, isTimed);
  const zone = useStore(displayZone);
  const summary = range && writeRange(range, zone);
  return (
    <Popover
      overlay={rangePopover}
      label="Choose a range"
      trigger={(props) => (
        <div className="range-button" data-active={range !== null}>
          <button
            className="button"
            aria-label={summary ? `Range: ${summary}` : 'Range'}
            title={[summary, tooltipOf('chooseRange')].filter(Boolean).join('\n')}
            disabled={!timed}
            {...props}
          >
            <CalendarRange size={14} />
            {summary ? <span className="ellipsis">{summary}</span> : <span className="wide-only">Range</span>}
          </button>
          {range && (
            <IconButton icon={X} label="Remove the range" onClick={() => void tab.view.change({ range: null })} />
          )}
        </div>
      )}
    >
      <RangeForm tab={tab} />
    </Popover>
  );
}
