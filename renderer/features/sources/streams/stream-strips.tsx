import { ChevronDown, ChevronRight, RotateCw, Square } from 'lucide-react';
import { useLayoutEffect, useRef, useState } from 'react';
import type { StreamState } from '../../../../shared/api/model.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { engine } from '../../../platform/engine/connection.ts';
import { reportError } from '../../../platform/stores/notices.ts';
import { useStore } from '../../../ui/state/store.ts';
import type { TabProps } from '../../layout/region.tsx';
import './streams.css';

function describe({ status, command, failure, failureCause }: StreamState): string {
  if (status === 'running') return command === null ? 'Reading' : 'Running';
  if (status === 'ended') return command === null ? 'Ended' : 'Exited with status 0';
  if (status === 'stopped') return 'Stopped';
  // The command is already shown next to this text.
  if (command !== null && failureCause !== null) return `Failed: ${failureCause}.`;
  return failure ?? 'Failed';
}

function ErrorText({ text }: { text: string }) {
  const element = useRef<HTMLPreElement>(null);
  useLayoutEffect(() => {
    if (text) element.current!.scrollTop = element.current!.scrollHeight;
  }, [text]);
  return (
    <pre ref={element} className="stream-errors" role="log" aria-label="Standard error" tabIndex={0}>
      {text}
    </pre>
  );
}

function StreamStrip({ tab, set, name, stream }: { tab: Tab; set: number; name: string; stream: StreamState }) {
  const [folded, setFolded] = useState(false);
  const { status, command, errorText } = stream;
  const Chevron = folded ? ChevronRight : ChevronDown;
  const control = (action: 'stop' | 'restart'): void =>
    void engine.call('controlStream', { log: tab.id, set, action }).catch(reportError);
  return (
    <section className="stream" aria-label={`Stream ${name}`} data-status={status}>
      <div className="stream-line">
        <span className="status-dot" data-status={status} />
        <code className="ellipsis" title={name}>
          {name}
        </code>
        <span className="stream-status" aria-live="polite">
          {describe(stream)}
        </span>
        {errorText !== '' && (
          <button className="chip" aria-expanded={!folded} onClick={() => setFolded(!folded)}>
            <Chevron size={12} /> Standard error
          </button>
        )}
        {command !== null && status === 'running' && (
          <button className="chip" onClick={() => control('stop')}>
            <Square size={11} /> Stop
          </button>
        )}
        {command !== null && (
          <button
            className="chip"
            title="Run the command again and append its output"
            onClick={() => control('restart')}
          >
            <RotateCw size={12} /> Restart
          </button>
        )}
      </div>
      {errorText !== '' && !folded && <ErrorText text={errorText} />}
    </section>
  );
}

/** Shows the status of each command or pipe of a log. */
export function StreamStrips({ tab }: TabProps) {
  const { sets } = useStore(tab.log);
  return sets.map(
    ({ name, stream }, set) => stream && !stream.address && <StreamStrip key={set} {...{ tab, set, name, stream }} />,
  );
}
