import { CalendarRange, X } from 'lucide-react';
import { ErrorMessage } from '../controls/error-message.tsx';
import { IconButton } from '../controls/icon-button.tsx';
import { Popover } from '../controls/popover.tsx';
import { TextInput } from '../controls/text-input.tsx';
import { tooltipOf } from '../shortcuts/keys.tsx';
import { useStore } from '../state/store.ts';
import type { Tab } from '../tabs/tab.ts';
import { displayZone } from '../time/display-zone.ts';
import { isTimed } from '../time/is-timed.ts';
import { TimePreview } from '../time/time-preview.tsx';
import { useTypedTime } from '../time/use-typed-time.ts';
import { writeRange } from '../time/write-time.ts';
import { useRangeForm } from './use-range-form.ts';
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

function RangeForm({ tab }: { tab: Tab }) {
  const { texts, refusal, type, submit, choose, groups } = useRangeForm(tab);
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
      <ErrorMessage>{refusal}</ErrorMessage>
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

export function RangePicker({ tab }: { tab: Tab }) {
  const range = useStore(tab.view, (state) => state.range);
  const timed = useStore(tab.log, isTimed);
  const zone = useStore(displayZone);
  const summary = range && writeRange(range, zone);
  return (
    <Popover
      name="range"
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
