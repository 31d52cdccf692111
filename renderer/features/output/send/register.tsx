import { registerTabCommands } from '../../../model/tabs/tab-commands.ts';
import { registerTabDialog } from '../../layout/regions.tsx';
import { destinationButtons } from '../save/export-dialog.tsx';
import { SendDialog } from './send-dialog.tsx';
import { sendDialog } from './use-send-form.ts';

function SendButton() {
  return (
    <button type="button" className="button" onClick={() => sendDialog.show()}>
      Send to…
    </button>
  );
}

registerTabCommands({ sendTo: (tab) => tab.filter.confirm() && sendDialog.show() });
registerTabDialog(sendDialog, SendDialog);
destinationButtons.add(SendButton);
