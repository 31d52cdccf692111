import type { ListenCounts } from '../../../../shared/api/syslog-model.ts';

/** A sender's address as written in the store. */
export const senderOf = (address: string | undefined): string => address?.replace(/^::ffff:(?=\d+\.)/, '') ?? '-';

/** What one listener has received and refused, over all its protocols. */
export class ListenStats {
  readonly counts: ListenCounts = { received: 0, cut: 0, dropped: 0, refused: 0 };
  lastRefusal: string | null = null;

  refuse(address: string | undefined, reason: string): void {
    this.counts.refused++;
    this.lastRefusal = `Refused ${address ?? 'a sender'}: ${reason}.`;
  }
}
