import { writeClipboard } from '../../../platform/clipboard.ts';
import { notify, reportError } from '../../../platform/stores/notices.ts';

export function copyValue(name: string, text: string): void {
  writeClipboard(text).then(() => notify(`Copied ${name}`), reportError);
}
