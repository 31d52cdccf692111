import { BellRing, X } from 'lucide-react';
import { describeAlert } from '../../../../shared/alerts/rule.ts';
import type { AlertFiring } from '../../../../shared/api/alert-model.ts';
import { focusOn } from '../../../platform/focus.ts';
import { IconButton } from '../../../ui/controls/icon-button.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { counted } from '../../../ui/text/write-number.ts';
import { alerts, titleOf, type ActiveAlert } from './alerts.ts';
import { FiringTime } from './firing-time.tsx';
import './alerts.css';

/** More would cover the log. The rest appear as these are dismissed, and the alert list has them all. */
const MAX_SHOWN = 3;

function AlertNotice({ alert, last }: { alert: ActiveAlert; last: AlertFiring }) {
  const { id, tab, spec, firings, seen } = alert;
  const earlier = firings - seen - 1;
  const dismiss = (): void => {
    alerts.dismiss(alert);
    focusOn('table');
  };
  return (
    <div className="notice alert-notice" role="alert">
      <BellRing size={15} />
      <div className="alert-text">
        <p className="ellipsis">
          <strong>{titleOf(spec)}</strong> <span className="muted">in {tab.log.state.name}</span>
        </p>
        {last.preview && (
          <code className="alert-preview" data-level={last.level ?? 'info'}>
            {last.preview}
          </code>
        )}
        <p className="muted">
          <FiringTime time={last.time} /> · {describeAlert(last, spec.when)}
          {earlier > 0 && ` · ${counted(earlier, 'earlier alert', 'earlier alerts')}`}
        </p>
      </div>
      <button className="button" onClick={() => void alerts.show(id)}>
        Show
      </button>
      <IconButton icon={X} label="Dismiss" onClick={dismiss} />
    </div>
  );
}

/** One for each alert that has fired, until it is dismissed. */
export function AlertNotices() {
  const { list } = useStore(alerts);
  return list
    .filter(({ firings, seen }) => firings > seen)
    .sort((one, other) => one.last!.time - other.last!.time)
    .slice(-MAX_SHOWN)
    .map((alert) => <AlertNotice key={alert.id} alert={alert} last={alert.last!} />);
}
