import { KerfError } from '../../../../shared/errors.ts';
import {
  writeContainerAddress,
  type ContainerAddress,
  type ContainerScheme,
} from '../../../../shared/source/container-address.ts';
import { compareNames } from '../../../../shared/source/rotated-names.ts';
import { docker } from './docker.ts';
import { kubernetes } from './kubernetes.ts';
import { runTool } from './run-tool.ts';
import type { Container, Runtime } from './runtime.ts';

export const RUNTIMES: Record<ContainerScheme, Runtime> = { docker, k8s: kubernetes };

export interface ListingRequest<Item> {
  /** What is listed, in messages. */
  subject: string;
  args: string[];
  parse(output: string): Item[];
}

export async function runListing<Item>(
  runtime: Runtime,
  request: ListingRequest<Item>,
  signal: AbortSignal,
): Promise<Item[]> {
  const failure = (cause: string): KerfError => new KerfError('failure', `Cannot list ${request.subject}: ${cause}.`);
  const chunks: Buffer[] = [];
  try {
    await runTool(runtime, { args: request.args, onBytes: (bytes) => chunks.push(bytes) }, signal);
  } catch (error) {
    throw error instanceof KerfError && error.kind === 'failure' ? failure(error.message) : error;
  }
  try {
    return request.parse(Buffer.concat(chunks).toString());
  } catch {
    throw failure(`${runtime.program} printed something other than a listing. Check it and ${runtime.variable}`);
  }
}

/** By name. */
export async function listContainers(address: ContainerAddress, signal: AbortSignal): Promise<Container[]> {
  const runtime = RUNTIMES[address.scheme];
  const request = {
    subject: `the ${runtime.noun}s of ${writeContainerAddress(address)}`,
    args: runtime.listArguments(address),
    parse: (output: string) => runtime.parseListing(output, address),
  };
  return (await runListing(runtime, request, signal)).sort((a, b) => compareNames(a.name, b.name));
}
