import { Clock } from 'lucide-react';
import { ErrorMessage } from '../controls/error-message.tsx';
import { TextInput } from '../controls/text-input.tsx';
import { Keys } from '../shortcuts/keys.tsx';
import { useStore } from '../state/store.ts';
import type { Tab } from '../tabs/tab.ts';
import { displayZone } from '../time/display-zone.ts';
import { isTimed } from '../time/is-timed.ts';
import { TimePreview } from '../time/time-preview.tsx';
import { writeTime } from '../time/write-time.ts';
import { useJumpInput } from './use-jump-input.ts';
import './jump.css';

const HINT = 'Type 14:02, 2026-03-01 14:02:11, +5m or 2h ago, or paste a stamp or an epoch number.';

export function JumpInput({ tab }: { tab: Tab }) {
  const { text, focused, refusal, typedTime, type, ...handlers } = useJumpInput(tab);
  const { first, last, sources } = useStore(tab.log);
  const zone = useStore(displayZone);
  const timed = isTimed({ sources });
  return (
    <div className="text-box jump" title={timed ? undefined : 'This log has no times. Go to a line instead.'}>
      <Clock size={14} />
      <TextInput
        aria-label="Jump to time"
        aria-describedby={focused ? 'jump-preview' : undefined}
        aria-invalid={refusal !== null}
        placeholder="Jump to time"
        data-focus="jump"
        disabled={!timed}
        value={text}
        onText={type}
        {...handlers}
      />
      {!focused && text === '' && timed && <Keys chord="T" />}
      {focused && (
        <div id="jump-preview" className="dropdown jump-preview" onMouseDown={(event) => event.preventDefault()}>
          {refusal ? <ErrorMessage>{refusal.message}</ErrorMessage> : <TimePreview time={typedTime} hint={HINT} />}
          {first !== null && last !== null && (
            <dl className="log-span">
              <dt>Log starts</dt>
              <dd>{writeTime(first, zone)}</dd>
              <dt>Log ends</dt>
              <dd>{writeTime(last, zone)}</dd>
            </dl>
          )}
        </div>
      )}
    </div>
  );
}
