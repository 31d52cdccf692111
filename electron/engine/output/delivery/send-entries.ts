import type { Entry } from '../../../../shared/entry/entry.ts';
import { Sender, type SenderOptions } from './sender.ts';

/** Sends a few entries of Kerf's own as one batch, and resolves once the receiver has acknowledged them. */
export async function sendEntries(
  url: string,
  entries: readonly Entry[],
  options: SenderOptions = {},
): Promise<Sender['counts']> {
  const sender = await Sender.open([url], options);
  try {
    for (const entry of entries)
      sender.add({ ...entry, raw: '', lineBreak: '', source: 'kerf', offset: 0, isRevised: false }, 'kerf');
    await sender.deliver();
    return sender.counts;
  } finally {
    sender.close();
  }
}
