import { ChevronDown, Save } from 'lucide-react';
import { runCommand } from '../../../platform/commands/commands.ts';
import { tooltipOf } from '../../../platform/commands/keys.tsx';
import './save.css';

/** Save writes the raw entries; the arrow opens the export dialog, with other output formats and redaction. */
export function SaveButtons() {
  return (
    <div className="save-buttons">
      <button
        className="button"
        aria-label="Save slice"
        title={tooltipOf('saveSlice')}
        onClick={() => runCommand('saveSlice')}
      >
        <Save size={14} />
        <span className="wide-only">Save slice</span>
      </button>
      <button
        className="button"
        aria-label="Export"
        aria-haspopup="dialog"
        title={tooltipOf('export')}
        onClick={() => runCommand('export')}
      >
        <ChevronDown size={13} />
      </button>
    </div>
  );
}
