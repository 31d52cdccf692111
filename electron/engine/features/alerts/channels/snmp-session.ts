// Sends one SNMP notification through the library net-snmp.
import { lookup } from 'node:dns/promises';
import snmp, { type Session, type User } from 'net-snmp';
import type { WrittenSnmp } from '../../../../../shared/alerts/rules-schema.ts';
import type { Address } from '../../../../../shared/syslog/address.ts';
import type { Binding } from './snmp-objects.ts';

type UserSecurity = Required<Pick<WrittenSnmp, 'user' | 'auth' | 'privacy'>> &
  Pick<WrittenSnmp, 'engineId' | 'authPassword' | 'privacyPassword'>;

export type SnmpSecurity = { community: string } | UserSecurity;

export interface Notification {
  trap: string;
  bindings: Binding[];
  /** An inform is a trap that the receiver acknowledges. */
  isInform: boolean;
}

const INFORM_MILLISECONDS = 5000;
const ENGINE_EPOCH = Date.UTC(2026, 0, 1);
const NO_ANSWER = 'No answer came. Check the address, and the community or the user and its passwords';

function userOf({ user, auth, authPassword, privacy, privacyPassword }: UserSecurity): User {
  const level = privacyPassword ? 'authPriv' : authPassword ? 'authNoPriv' : 'noAuthNoPriv';
  return {
    name: user,
    level: snmp.SecurityLevel[level],
    authProtocol: snmp.AuthProtocols[auth],
    authKey: authPassword,
    privProtocol: snmp.PrivProtocols[privacy],
    privKey: privacyPassword,
  };
}

/**
 * The sender of a version 3 trap owns the clock, and a receiver may drop a trap whose time has fallen 150 seconds behind
 * its own reckoning. The library always writes zero. The calendar's clock keeps rising, also when Kerf restarts.
 */
function addEngineTime(session: Session): void {
  const send = session.send.bind(session);
  session.send = (request, ...rest) => {
    const { message } = request as unknown as { message: { msgSecurityParameters: object } };
    Object.assign(message.msgSecurityParameters, {
      msgAuthoritativeEngineBoots: 1,
      msgAuthoritativeEngineTime: Math.max(0, Math.floor((Date.now() - ENGINE_EPOCH) / 1000)),
    });
    return send(request, ...rest);
  };
}

export async function sendNotification(
  { host, port }: Address,
  security: SnmpSecurity,
  { trap, bindings, isInform }: Notification,
  signal: AbortSignal,
): Promise<void> {
  const { address, family } = await lookup(host);
  signal.throwIfAborted();
  const transport = family === 6 ? 'udp6' : 'udp4';
  const options = { transport, port, trapPort: port, retries: 0, timeout: INFORM_MILLISECONDS } as const;
  const session =
    'community' in security
      ? snmp.createSession(address, security.community, { ...options, version: snmp.Version2c })
      : snmp.createV3Session(address, userOf(security), { ...options, engineID: security.engineId });
  if ('user' in security && !isInform) addEngineTime(session);
  try {
    await new Promise<void>((resolve, reject) => {
      const done = (error: Error | null): void => {
        if (!error) return resolve();
        reject(error.name === 'RequestTimedOutError' ? new Error(NO_ANSWER) : error);
      };
      session.on('error', reject);
      signal.addEventListener('abort', () => reject(signal.reason as Error));
      if (isInform) session.inform(trap, bindings, done);
      else session.trap(trap, bindings, done);
    });
  } finally {
    session.close();
  }
}
