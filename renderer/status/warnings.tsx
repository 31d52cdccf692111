import { TriangleAlert } from 'lucide-react';
import { COMMANDS } from '../../shared/api/commands.ts';
import { Popover } from '../controls/popover.tsx';
import { runCommand } from '../shortcuts/run-command.ts';
import { counted } from '../text/write-number.ts';
import { readAdvice } from './advice.ts';

function Warning({ warning }: { warning: string }) {
  const { text, command } = readAdvice(warning);
  return (
    <li className="warning">
      <p>{text}</p>
      {command && (
        <button className="button" onClick={() => runCommand(command)}>
          {COMMANDS[command].title}
        </button>
      )}
    </li>
  );
}

export function Warnings({ warnings }: { warnings: string[] }) {
  return (
    <Popover
      name="warnings"
      label="Warnings"
      trigger={(props) => (
        <button className="status-button" data-level="warn" {...props}>
          <TriangleAlert size={12} /> {counted(warnings.length, 'warning', 'warnings')}
        </button>
      )}
    >
      <ul className="stack">
        {warnings.map((warning) => (
          <Warning key={warning} warning={warning} />
        ))}
      </ul>
    </Popover>
  );
}
