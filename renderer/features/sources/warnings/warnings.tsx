import { TriangleAlert } from 'lucide-react';
import { COMMANDS, type Command } from '../../../../shared/api/commands.ts';
import type { Warning } from '../../../../shared/warning.ts';
import { runCommand } from '../../../platform/commands/commands.ts';
import { Overlay } from '../../../ui/controls/overlay.ts';
import { Popover } from '../../../ui/controls/popover.tsx';
import { useStore } from '../../../ui/state/store.ts';
import { counted } from '../../../ui/text/write-number.ts';
import type { TabProps } from '../../layout/region.tsx';
import { presentWarning } from './warning-command.ts';
import './warnings.css';

export const warningsPopover = new Overlay();

/** The salvage command is a toggle, and its warning knows which way it will go. */
function actionTitle(command: Command, warning: Warning): string {
  if (warning.code !== 'text-unverified') return COMMANDS[command].title;
  return warning.data.salvaged ? 'Hide salvaged text' : 'Show salvaged text';
}

function WarningItem({ warning }: { warning: Warning }) {
  const { text, command } = presentWarning(warning);
  return (
    <li className="warning">
      <TriangleAlert size={14} />
      <p>{text}</p>
      {command && (
        <button className="button" onClick={() => runCommand(command)}>
          {actionTitle(command, warning)}
        </button>
      )}
    </li>
  );
}

export function Warnings({ tab }: TabProps) {
  const { warningDetails: warnings } = useStore(tab.log);
  if (warnings.length === 0) return null;
  return (
    <Popover
      overlay={warningsPopover}
      label="Warnings"
      trigger={(props) => (
        <button className="status-button" data-level="warn" {...props}>
          <TriangleAlert size={12} /> {counted(warnings.length, 'warning', 'warnings')}
        </button>
      )}
    >
      <ul className="stack">
        {warnings.map((warning) => (
          <WarningItem key={warning.message} warning={warning} />
        ))}
      </ul>
    </Popover>
  );
}
