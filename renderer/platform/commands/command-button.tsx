import { COMMANDS, type Command } from '../../../shared/api/commands.ts';
import { IconButton, type IconButtonProps } from '../../ui/controls/icon-button.tsx';
import { runCommand } from './commands.ts';
import { tooltipOf } from './keys.tsx';

export function CommandButton({ command, label, ...rest }: IconButtonProps & { command: Command; label?: string }) {
  const title = label ?? COMMANDS[command].title;
  return <IconButton label={title} title={tooltipOf(command, title)} onClick={() => runCommand(command)} {...rest} />;
}
