import type { Method } from '../../shared/api/methods.ts';
import type { ClientMessage } from '../../shared/api/protocol.ts';

/** Checks the envelope of what a window sent; null if it is invalid. The engine validates the method and its parameters. */
export function toClientMessage(data: unknown): ClientMessage | null {
  if (typeof data !== 'object' || data === null) return null;
  const { kind, id, method, params = null } = data as Record<string, unknown>;
  if (typeof id !== 'number' || !Number.isSafeInteger(id)) return null;
  if (kind === 'cancel') return { kind, id };
  if (kind !== 'call' || typeof method !== 'string' || typeof params !== 'object') return null;
  return { kind, id, method: method as Method, params };
}
