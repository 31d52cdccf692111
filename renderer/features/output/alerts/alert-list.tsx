import { Bell, BellOff, BellRing } from 'lucide-react';
import type { MouseEvent } from 'react';
import { describeCondition, writeDuration } from '../../../../shared/alerts/rule.ts';
import { tooltipOf } from '../../../platform/commands/keys.tsx';
import { focusOn } from '../../../platform/focus.ts';
import { reportError, notify } from '../../../platform/stores/notices.ts';
import { Popover } from '../../../ui/controls/popover.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { counted } from '../../../ui/text/write-number.ts';
import { alerts, alertsPopover, titleOf, type ActiveAlert } from './alerts.ts';
import { FiringTime } from './firing-time.tsx';
import { copyRules, saveRules } from './rules-file.ts';
import './alerts.css';

function AlertItem({ alert }: { alert: ActiveAlert }) {
  const { id, tab, spec, firings, seen, last, fault: failure, channels, deliveryError } = alert;
  function stop({ currentTarget }: MouseEvent): void {
    // The button is about to be removed, so the focus has to move first.
    if (alerts.state.list.length > 1) currentTarget.closest<HTMLElement>('.popover')?.focus();
    else focusOn('table');
    alerts.stop(id);
  }
  return (
    <li data-unseen={firings > seen}>
      <button className="alert-text" title="Show the latest matches" onClick={() => void alerts.show(id)}>
        <span className="ellipsis">
          <strong>{titleOf(spec)}</strong> <span className="muted">in {tab.log.state.name}</span>
        </span>
        <span className="muted alert-terms">
          {describeCondition(spec.when)}
          {spec.cooldown > 0 && `, cooldown ${writeDuration(spec.cooldown)}`}
        </span>
        {channels && <span className="muted ellipsis">Sends to {channels.join(', ')}</span>}
        <span className="muted alert-history">
          {last
            ? `Fired ${firings === 1 ? 'once,' : `${counted(firings, 'time', 'times')}, last`} at `
            : 'Not fired yet'}
          {last && <FiringTime time={last.time} />}
        </span>
        {failure && <span className="error-text">{failure}</span>}
        {deliveryError && <span className="error-text">{deliveryError}</span>}
      </button>
      <button className="button" aria-label={`Stop the alert on ${titleOf(spec)}`} onClick={stop}>
        Stop
      </button>
    </li>
  );
}

/** Shows only while some alert is active. */
export function AlertList() {
  const { list, isMuted } = useStore(alerts);
  if (list.length === 0) return null;
  const hasUnseen = list.some(({ firings, seen }) => firings > seen);
  const Icon = hasUnseen ? BellRing : Bell;
  const copy = (): void =>
    void copyRules(list).then(() => notify('Copied. Save it, and run it with kerf watch.'), reportError);
  return (
    <Popover
      overlay={alertsPopover}
      label="Active alerts"
      trigger={(props) => (
        <button className="alert-count" data-unseen={hasUnseen} title={tooltipOf('activeAlerts')} {...props}>
          <Icon size={14} /> {counted(list.length, 'alert', 'alerts')}
        </button>
      )}
    >
      <div className="alert-list stack">
        <ul>
          {list.map((alert) => (
            <AlertItem key={alert.id} alert={alert} />
          ))}
        </ul>
        {isMuted && (
          <p className="muted alert-muted">
            <BellOff size={14} /> Notifications are not allowed for this page, so alerts show only in this window.
          </p>
        )}
        <div className="button-row">
          <button className="button" onClick={copy}>
            Copy as a rules file
          </button>
          <button className="button" onClick={() => void saveRules(list).catch(reportError)}>
            Save as a rules file…
          </button>
        </div>
      </div>
    </Popover>
  );
}
