// Graphite's plaintext protocol: one data point for each alert.
import { GRAPHITE } from '../../../../../shared/alerts/rules-schema.ts';
import { readNumberTemplate, readTemplate } from './alert-template.ts';
import type { ChannelSettings } from './channel-settings.ts';
import type { Channel, Send } from './channel.ts';
import { sendAndClose, sendDatagram } from './send-bytes.ts';

const PORT = 2003;

/** A space or line break would start another point, a dot another folder, and a semicolon a tag. */
const asNode = (part: string): string => part.replace(/[^\w-]+/g, '_') || 'none';

export function readGraphite(settings: ChannelSettings): Omit<Channel, 'secrets'> | undefined {
  const written = settings.readWithUrl(GRAPHITE);
  const server = written && settings.server('url', written.url, ['tcp', 'udp'], PORT);
  if (!server) return;
  const { path: writtenPath = 'kerf.{host}.{rule}', value: writtenValue = '{count}' } = written;
  if (/[^!-~]/.test(writtenPath.replace(/\{[^{}]*\}/g, ''))) settings.report('path', 'must be ASCII, with no spaces');
  const path = readTemplate(settings, 'path', writtenPath);
  const valueOf = readNumberTemplate(settings, 'value', writtenValue);
  const send: Send = async (alert, signal) => {
    // A test has no entry to take a field from.
    const value = alert.kind === 'test' ? valueOf(alert) || 0 : valueOf(alert);
    if (Number.isNaN(value)) return 'Nothing was sent, since "value" is not a number for this alert';
    const line = Buffer.from(`${path(alert, asNode)} ${value} ${Math.floor(alert.time.getTime() / 1000)}\n`);
    await (server.scheme === 'udp' ? sendDatagram(server, line) : sendAndClose(server, line, signal));
    return undefined;
  };
  return { label: `graphite ${server.shown}`, send };
}
