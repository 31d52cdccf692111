// Batches of JSON lines, posted to any URL.
import { entryAsJson } from '../writers/write-jsonl.ts';
import { readAddress } from './base/address.ts';
import type { Destination, DestinationOptions } from './base/destination.ts';
import { HttpEndpoint, checkStatus } from './base/http-endpoint.ts';

/** nginx takes no larger body by default. */
const MAX_BODY_BYTES = 1024 * 1024;

export function createDestination(url: string, options: DestinationOptions): Destination {
  const address = readAddress(url, {
    example: 'https://logs.example.com/ingest',
    port: 80,
    tlsPort: 443,
    tlsSchemes: ['https'],
    parameters: 'any',
  });
  const endpoint = new HttpEndpoint(address, options);
  const path = address.url.pathname + address.url.search;
  return {
    // Some services put their token in the path.
    url: `${address.scheme}://${address.url.hostname}:${address.port}${path === '/' ? '' : '/…'}`,
    usesTls: address.usesTls,
    limits: { maxMessageBytes: MAX_BODY_BYTES, maxBatchBytes: MAX_BODY_BYTES },
    encode: (entry) => `${entryAsJson(entry)}\n`,
    async send(batch) {
      checkStatus(await endpoint.post({ path, contentType: 'application/x-ndjson', body: batch.bytes }));
      return {};
    },
    disconnect: () => endpoint.close(),
  };
}
