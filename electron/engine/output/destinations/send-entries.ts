import type { Entry } from '../../../../shared/entry/entry.ts';
import { Sender, type SenderOptions } from './sender.ts';
import { messageWriter, type MessageOptions } from './write-message.ts';

/**
 * Sends a few entries to a `udp://`, `tcp://` or `tls://` URL over one connection, and resolves once the receiver has
 * taken them. Otherwise it throws an error for the user. Entries that name no app are sent as `kerf`'s.
 */
export async function sendEntries(
  url: string,
  entries: readonly Entry[],
  options: SenderOptions & MessageOptions = {},
): Promise<Sender['counts']> {
  const write = messageWriter(options);
  const sender = new Sender([url], options);
  try {
    await sender.send(entries.map((entry) => write(entry, 'kerf')));
    await sender.confirm();
    return sender.counts;
  } finally {
    sender.close();
  }
}
