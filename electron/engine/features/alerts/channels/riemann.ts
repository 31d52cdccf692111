// Riemann: one event for each alert.
import { RIEMANN } from '../../../../../shared/alerts/rules-schema.ts';
import { readDuration } from '../../../../../shared/time/duration.ts';
import { MILLISECOND, SECOND } from '../../../../../shared/time/micros.ts';
import { readNumberTemplate, readTemplate } from './alert-template.ts';
import { entriesAsText, summaryOf, type Alert } from './alert.ts';
import type { ChannelSettings } from './channel-settings.ts';
import { RejectionError, type Channel, type Send } from './channel.ts';
import { sendAndRead, sendDatagram } from './send-bytes.ts';

const PORT = 5555;
const TLS_PORT = 5554;
/** The server's default for UDP. It cannot read a longer datagram, and says nothing. */
const MAX_DATAGRAM_BYTES = 16_384;
/** Three bytes each at most, which leaves room in a datagram for the rest. */
const MAX_DESCRIPTION_LENGTH = 4000;
const MAX_REPLY_BYTES = 64 * 1024;
/** On a stream, each message follows its length. */
const LENGTH_BYTES = 4;
const NOT_RIEMANN = 'The answer is not Riemann’s. Check the port, and whether it expects TLS';

function readTtl(settings: ChannelSettings, written: string | undefined): number | undefined {
  const seconds = written === undefined ? undefined : (readDuration(written) ?? 0) / SECOND;
  if (seconds !== undefined && seconds <= 0) settings.report('ttl', 'must be a length of time, such as 30s or 10m');
  return seconds;
}

function framed(message: Uint8Array): Buffer {
  const frame = Buffer.concat([Buffer.alloc(LENGTH_BYTES), message]);
  frame.writeUInt32BE(message.length);
  return frame;
}

/** Undefined until it is complete. */
function unframed(received: Buffer): Buffer | undefined {
  const end = LENGTH_BYTES + (received.length < LENGTH_BYTES ? 0 : received.readUInt32BE());
  if (end > MAX_REPLY_BYTES) throw new RejectionError(NOT_RIEMANN);
  return received.length < end ? undefined : received.subarray(LENGTH_BYTES, end);
}

export function readRiemann(settings: ChannelSettings): Omit<Channel, 'secrets'> | undefined {
  const written = settings.readWithUrl(RIEMANN);
  const server = written && settings.server('url', written.url, ['tcp', 'tls', 'udp'], PORT, TLS_PORT);
  if (!server) return;
  const { options: tls } = settings.certificates(written, server.scheme === 'tls');
  const host = readTemplate(settings, 'host', written.host ?? '{host}');
  const service = readTemplate(settings, 'service', written.service ?? '{rule}');
  const state = readTemplate(settings, 'state', written.state ?? 'critical');
  const metricOf = readNumberTemplate(settings, 'metric', written.metric ?? '{count}');
  const ttl = readTtl(settings, written.ttl);
  const tags = [written.tags ?? 'kerf'].flat().map((tag) => readTemplate(settings, 'tags', tag));
  const attributes = Object.entries(written.attributes ?? { kind: '{kind}', query: '{query}', id: '{id}' }).map(
    ([key, value]) => ({ key, value: readTemplate(settings, 'attributes', value) }),
  );

  const eventOf = (alert: Alert, metric: number): object => ({
    time: Math.floor(alert.time.getTime() / 1000),
    timeMicros: alert.time.getTime() * MILLISECOND,
    host: host(alert),
    service: service(alert),
    state: state(alert),
    description: `${summaryOf(alert)}\n${entriesAsText(alert, MAX_DESCRIPTION_LENGTH)}`.trimEnd(),
    tags: tags.map((tag) => tag(alert)).filter(Boolean),
    ttl,
    attributes: attributes.map(({ key, value }) => ({ key, value: value(alert) })),
    ...(!Number.isNaN(metric) && { [Number.isSafeInteger(metric) ? 'metricSint64' : 'metricD']: metric }),
  });

  const send: Send = async (alert, signal) => {
    const { RiemannMessage } = await import('./riemann-schema.ts');
    const metric = metricOf(alert);
    const message = RiemannMessage.encode({ events: [eventOf(alert, metric)] }).finish();
    if (server.scheme === 'udp') {
      if (message.length > MAX_DATAGRAM_BYTES) throw new RejectionError('The event is too long for UDP. Use tcp://');
      await sendDatagram(server, message);
    } else {
      const reply = await sendAndRead({ ...server, tls }, framed(message), unframed, signal);
      const { ok, error } = RiemannMessage.decode(reply) as { ok?: boolean; error?: string };
      if (!ok) throw new RejectionError(error ? `The server refused the event: ${error}` : NOT_RIEMANN);
    }
    const lacksMetric = Number.isNaN(metric) && alert.samples.length > 0;
    return lacksMetric ? 'The event has no metric, since "metric" is not a number for this alert' : undefined;
  };
  return { label: `riemann ${server.shown}`, send };
}
