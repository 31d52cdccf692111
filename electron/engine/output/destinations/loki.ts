// Grafana Loki's push API, as JSON.
import { MILLISECOND, MINUTE, SECOND, type Micros } from '../../../../shared/time/micros.ts';
import { fieldsAsJson } from '../writers/write-jsonl.ts';
import { addressError, readAddress } from './base/address.ts';
import { RefusalError } from './base/destination.ts';
import type { Destination, DestinationOptions, OutgoingEntry, Receipt } from './base/destination.ts';
import { hostOf } from './base/entry-parts.ts';
import { HttpEndpoint, checkStatus } from './base/http-endpoint.ts';
import type { MessageBatch } from './base/message-batch.ts';

interface Line {
  /** As JSON. */
  labels: string;
  time: Micros;
  /** A JSON string. */
  text: string;
}

const json = JSON.stringify;
const EXAMPLE = 'loki://loki.example.com:3100?tenant=shop&env=prod';
const PUSH_PATH = '/loki/api/v1/push';
const LABEL_NAME = /^(?!__)[a-z_]\w*$/i;
const MAX_LABEL_LENGTH = 256;
/**
 * Loki keeps the valid lines of a request that it answers with 400, and by default refuses what is an hour behind a
 * stream's newest line. Within this span, a kept line that is sent again is therefore ignored rather than refused.
 */
const MAX_REQUEST_SPAN = 30 * MINUTE;
const LINE_ERROR = /timestamp too (old|new)|too far behind|out of order|max entry size/i;

/** The first lines of a batch, as many as lie within the span of one request. */
function leadingLines(batch: MessageBatch): Line[] {
  const lines: Line[] = [];
  let earliest = Infinity;
  let latest = -Infinity;
  for (const message of batch.messages()) {
    const [labels, digits, text] = message.toString().split('\n') as [string, string, string];
    const time = Number(digits);
    earliest = Math.min(earliest, time);
    latest = Math.max(latest, time);
    if (latest - earliest > MAX_REQUEST_SPAN) break;
    lines.push({ labels, time, text });
  }
  return lines;
}

function bodyOf(lines: readonly Line[], fixedLabels: object): string {
  const streams = new Map<string, string[]>();
  for (const { labels, time, text } of lines) {
    if (!streams.has(labels)) streams.set(labels, []);
    streams.get(labels)!.push(`["${BigInt(Math.round(time)) * 1000n}",${text}]`);
  }
  const objects = [...streams].map(
    ([labels, values]) =>
      `{"stream":${json({ ...JSON.parse(labels), ...fixedLabels })},"values":[${values.join(',')}]}`,
  );
  return `{"streams":[${objects.join(',')}]}`;
}

/** Whether the explanation shows that no line was kept, which saves asking about each. */
function refusesAll(explanation: string, lines: readonly Line[]): boolean {
  if (explanation.includes(`total ignored: ${lines.length} out of ${lines.length}`)) return true;
  const [, oldest = ''] = /too old: \S+ oldest acceptable timestamp is: ([\w:+-]+)/.exec(explanation) ?? [];
  return lines.every(({ time }) => time + SECOND < Date.parse(oldest) * MILLISECOND);
}

export function createDestination(url: string, options: DestinationOptions): Destination {
  const address = readAddress(url, { example: EXAMPLE, port: 3100, tlsPort: 443, parameters: 'any' });
  const { tenant, ...fixedLabels } = Object.fromEntries(address.parameters);
  if (!Object.keys(fixedLabels).every((name) => LABEL_NAME.test(name)))
    throw addressError(url, 'the name of a label has only letters, digits and _', EXAMPLE);
  const endpoint = new HttpEndpoint(address, options, tenant ? { 'x-scope-orgid': tenant } : {});
  const path = address.url.pathname.replace(/\/$/, '').replace(PUSH_PATH, '') + PUSH_PATH;

  function encode(entry: OutgoingEntry, sourceName: string): string {
    const { time, level, message, offset } = entry;
    const host = hostOf(entry, options).slice(0, MAX_LABEL_LENGTH);
    // In the log's own stream, a line with the present time would make Loki refuse the older ones that follow.
    const labels = { job: 'kerf', host, source: sourceName, ...(time === null && { timestamp: 'missing' }) };
    // Loki drops a line that has the time and text of another, so the offset is what keeps equal entries apart.
    const text = `{"level":${json(level)},"message":${json(message)},"fields":${fieldsAsJson(entry)},"offset":${offset}}`;
    return `${json(labels)}\n${time ?? Date.now() * MILLISECOND}\n${json(text)}`;
  }

  async function send(batch: MessageBatch): Promise<Receipt> {
    const lines = leadingLines(batch);
    const reply = await endpoint.post({ path, contentType: 'application/json', body: bodyOf(lines, fixedLabels) });
    const explanation = reply.body.toString();
    if (reply.status !== 400 || !LINE_ERROR.test(explanation)) {
      checkStatus(reply);
      return { answered: lines.length };
    }
    const cause = LINE_ERROR.exec(explanation)![0];
    const oldest = /oldest acceptable timestamp is: [\w:+-]+/.exec(explanation);
    const reason = `Loki says "${cause}"${oldest ? `; the ${oldest[0]}` : ''}`;
    if (!refusesAll(explanation, lines)) throw new RefusalError(reason, { isAboutEntries: true });
    return { answered: lines.length, refused: lines.map((_line, index) => ({ index, reason })) };
  }

  const limits = { maxMessageBytes: 256_000 };
  return { url: address.shown, usesTls: address.usesTls, limits, encode, send, disconnect: () => endpoint.close() };
}
