import { useRef } from 'react';
import type { FileRequest } from '../../../../shared/api/launch.ts';
import type { Tab } from '../../../model/tab/tab.ts';
import { host } from '../../../platform/engine/connection.ts';
import { reportError, runTask } from '../../../platform/stores/notices.ts';
import { ChoiceList } from '../../../ui/controls/choice-list.tsx';
import { Dialog } from '../../../ui/controls/dialog.tsx';
import { Overlay } from '../../../ui/controls/overlay.ts';
import type { TabProps } from '../../layout/region.tsx';
import { enterPane } from '../../layout/side-panel-state.ts';
import { changesPane } from './changes-pane.tsx';
import { patternSelectionOf } from './pattern-selection.ts';
import { useBaselineChoices } from './use-baseline-choices.ts';

export const compareDialog = new Overlay();

function compare(tab: Tab, baselines: FileRequest[]): void {
  if (baselines.length === 0) return;
  compareDialog.hide();
  for (const files of baselines) patternSelectionOf(tab).addBaseline(files);
  enterPane(changesPane);
}

const eachAlone = (paths: string[]): FileRequest[] => paths.map((path) => ({ paths: [path] }));

async function compareWithUploads(tab: Tab, files: File[]): Promise<void> {
  compareDialog.hide();
  for (const file of files) {
    const path = await runTask(`Reading ${file.name}`, (options) => host.pathOfFile(file, options));
    if (path) compare(tab, eachAlone([path]));
  }
}

const looksLikePath = (text: string): boolean => /[/\\]/.test(text);

export function CompareDialog({ tab }: TabProps) {
  const { choices, filesOf } = useBaselineChoices(tab);
  const upload = useRef<HTMLInputElement>(null);
  const pick = (): void => void host.pickPaths?.('files').then((paths) => compare(tab, eachAlone(paths)), reportError);
  return (
    <Dialog overlay={compareDialog} title="Compare with a good run" width={520}>
      <div className="stack">
        <ChoiceList
          label="Baseline"
          placeholder="Type a name, or paste a path"
          choices={choices}
          chosen={undefined}
          accepts={looksLikePath}
          onChoose={(value) => compare(tab, [filesOf(value!)])}
        />
        <div className="button-row">
          <button className="button" onClick={host.pickPaths ? pick : () => upload.current?.click()}>
            {host.pickPaths ? 'Choose files…' : 'Upload from this computer…'}
          </button>
        </div>
        <input
          ref={upload}
          type="file"
          multiple
          hidden
          onChange={({ target }) => void compareWithUploads(tab, [...(target.files ?? [])])}
        />
      </div>
    </Dialog>
  );
}
