import { Clock } from 'lucide-react';
import { isTimed } from '../../../model/log/log-state.ts';
import { writeTime } from '../../../model/log/write-time.ts';
import { useActivePane } from '../../../model/tab/split.ts';
import { Keys } from '../../../platform/commands/keys.tsx';
import { displayZone } from '../../../platform/stores/display-zone.ts';
import { Dropdown } from '../../../ui/controls/dropdown.tsx';
import { ErrorMessage } from '../../../ui/controls/error-message.tsx';
import { TextInput } from '../../../ui/controls/text-input.tsx';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import { TimePreview } from './time-preview.tsx';
import { useJumpInput } from './use-jump-input.ts';
import './jump.css';

const HINT = 'Type 14:02, 2026-03-01 14:02:11, +5m or 2h ago, or paste a timestamp or an epoch number.';

export function JumpInput({ tab }: TabProps) {
  const { text, focused, submitError, typedTime, type, ...handlers } = useJumpInput(useActivePane(tab));
  const { first, last, sources } = useStore(tab.log);
  const zone = useStore(displayZone);
  const timed = isTimed({ sources });
  return (
    <div className="text-box jump" title={timed ? undefined : 'This log has no timestamps. Go to a line instead.'}>
      <Clock size={14} />
      <TextInput
        aria-label="Jump to time"
        aria-describedby={focused ? 'jump-preview' : undefined}
        aria-invalid={submitError !== null}
        placeholder="Jump to time"
        data-focus="jump"
        disabled={!timed}
        value={text}
        onText={type}
        {...handlers}
      />
      {!focused && text === '' && timed && <Keys chord="T" />}
      {focused && (
        <Dropdown id="jump-preview" className="jump-preview">
          {submitError ? (
            <ErrorMessage>{submitError.message}</ErrorMessage>
          ) : (
            <TimePreview time={typedTime} hint={HINT} />
          )}
          {first !== null && last !== null && (
            <dl className="log-span">
              <dt>Log starts</dt>
              <dd>{writeTime(first, zone)}</dd>
              <dt>Log ends</dt>
              <dd>{writeTime(last, zone)}</dd>
            </dl>
          )}
        </Dropdown>
      )}
    </div>
  );
}
