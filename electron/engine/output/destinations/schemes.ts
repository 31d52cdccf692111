import { KerfError } from '../../../../shared/errors.ts';
import { withoutSecrets } from '../../../../shared/text/address-secrets.ts';
import type { Destination, DestinationModule, DestinationOptions } from './base/destination.ts';

export type DestinationKinds = readonly { schemes: readonly string[]; load(): Promise<DestinationModule> }[];

const withHttps = (...names: string[]): string[] => names.flatMap((name) => [name, `${name}+http`, `${name}+https`]);

/** To add a destination, put a file that exports `createDestination` in this folder, and list it here. */
const KINDS: DestinationKinds = [
  // Syslog
  { schemes: ['udp', 'tcp', 'tls'], load: () => import('./syslog/syslog.ts') },
  // Databases
  { schemes: ['postgres', 'postgresql'], load: () => import('./postgres.ts') },
  { schemes: ['mongodb', 'mongodb+srv'], load: () => import('./mongodb.ts') },
  { schemes: ['clickhouse', 'clickhouse+https'], load: () => import('./clickhouse/clickhouse.ts') },
  // Log stores
  { schemes: withHttps('elasticsearch', 'opensearch'), load: () => import('./elasticsearch.ts') },
  { schemes: withHttps('loki'), load: () => import('./loki.ts') },
  { schemes: withHttps('splunk'), load: () => import('./splunk.ts') },
  { schemes: [...withHttps('gelf'), 'gelf+tcp', 'gelf+tls', 'gelf+udp'], load: () => import('./gelf.ts') },
  { schemes: ['http', 'https'], load: () => import('./json-lines.ts') },
  // OpenTelemetry
  { schemes: ['otlp', 'otlp+https'], load: () => import('./otlp.ts') },
  // Brokers
  { schemes: ['kafka', 'kafka+tls'], load: () => import('./brokers/kafka.ts') },
  { schemes: ['amqp', 'amqps'], load: () => import('./brokers/amqp.ts') },
  { schemes: ['mqtt', 'mqtts'], load: () => import('./brokers/mqtt.ts') },
  { schemes: ['redis', 'rediss'], load: () => import('./brokers/redis.ts') },
];

/** Only the first kind reads these. */
const SYSLOG_OPTIONS = ['rfc', 'framing', 'facility', 'severity', 'sdId'] as const;

function kindOf(url: string, kinds: DestinationKinds): DestinationKinds[number] {
  const scheme = /^\s*([^:]+):\/\//.exec(url)?.[1]?.toLowerCase() ?? '';
  const kind = kinds.find(({ schemes }) => schemes.includes(scheme));
  if (kind) return kind;
  const known = kinds.flatMap(({ schemes }) =>
    schemes.filter((name) => !name.includes('+')).map((name) => `${name}://`),
  );
  const choices = `${known.slice(0, -1).join(', ')} or ${known.at(-1)}`;
  throw new KerfError(
    'usage',
    `Cannot send to "${withoutSecrets(url)}". Write ${choices}, then a host and port, as in tcp://logs.example.com:514.`,
  );
}

/** One destination for each URL. They are of one kind, so that each can take over a batch that another has encoded. */
export async function loadDestinations(
  urls: readonly string[],
  options: DestinationOptions,
  kinds = KINDS,
): Promise<Destination[]> {
  const [kind, ...others] = urls.map((url) => kindOf(url, kinds));
  if (!kind) throw new KerfError('usage', 'Give an address to send to, such as tcp://127.0.0.1:5514.');
  if (others.some((other) => other !== kind))
    throw new KerfError('usage', 'A failover address must be of the same kind as the first. Send to each separately.');
  if (kind !== kinds[0] && SYSLOG_OPTIONS.some((name) => options[name] !== undefined))
    throw new KerfError(
      'usage',
      'An RFC, framing, facility, severity or structured data ID is only for syslog. Remove it.',
    );
  const implementation = await kind.load();
  const destinations = urls.map((url) => implementation.createDestination(url, options));
  if ((options.ca ?? options.cert ?? options.key) !== undefined && !destinations.some(({ usesTls }) => usesTls))
    throw new KerfError(
      'usage',
      'Certificates are of use only with tls://, https:// or another scheme for TLS. This address would get plain text.',
    );
  return destinations;
}
