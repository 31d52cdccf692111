import { SYSLOG } from '../../../../../shared/alerts/rules-schema.ts';
import type { Entry, FieldValue } from '../../../../../shared/entry/entry.ts';
import { toErrorData } from '../../../../../shared/errors.ts';
import { MILLISECOND } from '../../../../../shared/time/micros.ts';
import { writeAddress } from '../../../../../shared/syslog/address.ts';
import { oversizedWarning, readMessageLimit } from '../../../../../shared/syslog/message-size.ts';
import { sendEntries } from '../../../output/delivery/send-entries.ts';
import { entriesAsText, headlineOf, type Alert } from './alert.ts';
import type { ChannelSettings } from './channel-settings.ts';
import type { Channel, Send } from './channel.ts';
import { DeliveryError } from '../../../output/delivery/sender.ts';

const PORT = 514;
const TLS_PORT = 6514;
/** With its header it then fits the 8 kB that receivers commonly take, unless most of it is beyond ASCII. */
const MAX_CHARACTERS = 6000;

function entryOf(alert: Alert): Entry {
  const { rule, count, kind, id } = alert;
  return {
    time: alert.time.getTime() * MILLISECOND,
    level: 'warn',
    message: `${headlineOf(alert)}\n${entriesAsText(alert, MAX_CHARACTERS)}`.trimEnd(),
    fields: new Map<string, FieldValue>(Object.entries({ msgid: 'alert', rule: rule.name, count, kind, id })),
  };
}

function readLimit(settings: ChannelSettings, written: string | number | undefined): number | undefined {
  try {
    return readMessageLimit(written?.toString());
  } catch (error) {
    settings.report('maxMessage', `is invalid. ${toErrorData(error).message.slice(0, -1)}`);
    return undefined;
  }
}

export function readSyslog(settings: ChannelSettings): Omit<Channel, 'secrets'> | undefined {
  const written = settings.readWithUrl(SYSLOG);
  const server = written && settings.server('url', written.url, ['udp', 'tcp', 'tls'], PORT, TLS_PORT);
  if (!server) return;
  const url = `${server.scheme}://${writeAddress(server)}`;
  const { files } = settings.certificates(written, server.scheme === 'tls');
  const options = { ...files, maxMessageBytes: readLimit(settings, written.maxMessage) };
  let hasWarned = false;
  const send: Send = async (alert, signal) => {
    const counts = await sendEntries(url, [entryOf(alert)], { ...options, signal }).catch((error: unknown) => {
      // The error's own message names the address, which may have come from the environment.
      throw error instanceof DeliveryError ? new Error(`Cannot send: ${error.failures[0]!.reason}.`) : error;
    });
    if (hasWarned || counts.cut + counts.oversized === 0) return undefined;
    hasWarned = true;
    return counts.cut > 0
      ? 'The alert was too long for one message, and was shortened'
      : oversizedWarning('"maxMessage"');
  };
  return { label: `syslog ${server.shown}`, send };
}
