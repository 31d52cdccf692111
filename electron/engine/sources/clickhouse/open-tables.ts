import { KerfError } from '../../../../shared/errors.ts';
import { Table } from './table.ts';

/** Opens those that can be read, and returns why the others cannot. A mistake in an address rejects the call. */
export async function openTables(
  addresses: readonly string[],
  extract: string[] | undefined,
  signal: AbortSignal,
): Promise<{ tables: Table[]; failures: KerfError[] }> {
  const results = await Promise.allSettled(addresses.map((address) => Table.open(address, extract, signal)));
  const tables = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
  const errors = results.flatMap((result): unknown[] => (result.status === 'rejected' ? [result.reason] : []));
  const isFailure = (error: unknown): error is KerfError => error instanceof KerfError && error.kind === 'failure';
  if (errors.every(isFailure)) return { tables, failures: errors };
  for (const table of tables) table.close();
  throw errors.find((error) => !isFailure(error));
}
