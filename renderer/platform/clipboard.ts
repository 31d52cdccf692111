import { KerfError } from '../../shared/errors.ts';

export async function writeClipboard(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    throw new KerfError('failure', 'The clipboard is not available. Allow this page to use it, or use Save slice.');
  }
}
