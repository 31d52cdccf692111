import { FileDown } from 'lucide-react';
import { Store, useStore } from '../../../ui/state/store.ts';
import { openDropped } from './open-logs.ts';
import type { Dropped } from './upload-dropped.ts';
import './drop.css';

const drag = new Store({ isOverWindow: false });

const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;

/** An item can be read only during its event. */
function takeDropped(item: DataTransferItem): Dropped[] {
  const [file, entry] = [item.getAsFile(), item.webkitGetAsEntry()];
  return file ? [{ file, folder: entry?.isDirectory ? (entry as FileSystemDirectoryEntry) : undefined }] : [];
}

/** Makes the whole window a drop target. */
export function watchDrops(): void {
  // Each element crossed sends an enter and a leave, so the drag has left when they balance.
  let depth = 0;
  const setDepth = (next: number): void => {
    depth = Math.max(0, next);
    drag.api.setState({ isOverWindow: depth > 0 });
  };
  window.addEventListener('dragenter', (event) => carriesFiles(event) && setDepth(depth + 1));
  window.addEventListener('dragleave', (event) => carriesFiles(event) && setDepth(depth - 1));
  window.addEventListener('dragover', (event) => carriesFiles(event) && event.preventDefault());
  window.addEventListener('drop', (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    setDepth(0);
    void openDropped([...event.dataTransfer!.items].flatMap(takeDropped));
  });
}

export function DropHint() {
  const { isOverWindow } = useStore(drag);
  if (!isOverWindow) return null;
  return (
    <div className="drop-hint">
      <FileDown size={28} />
      Drop to open
    </div>
  );
}
