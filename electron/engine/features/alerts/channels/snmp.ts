// The settings of SNMP notifications, in version 2c or 3.
import { SNMP, type WrittenSnmp } from '../../../../../shared/alerts/rules-schema.ts';
import type { ChannelSettings } from './channel-settings.ts';
import type { Channel, Send } from './channel.ts';
import { DEFAULT_TRAP, readObjects } from './snmp-objects.ts';
import type { SnmpSecurity } from './snmp-session.ts';

const PORT = 162;
/** The user-based security model (RFC 3414) allows no shorter one. */
const MIN_PASSWORD_LENGTH = 8;
const USER_KEYS = ['engineId', 'auth', 'authPassword', 'privacy', 'privacyPassword'] as const;

function readPassword(settings: ChannelSettings, key: string, written: string | undefined): string | undefined {
  const password = written === undefined ? undefined : settings.login(key, '', written)?.password;
  if (password !== undefined && password.length < MIN_PASSWORD_LENGTH)
    settings.report(key, `must have at least ${MIN_PASSWORD_LENGTH} characters`);
  return password;
}

function readSecurity(settings: ChannelSettings, written: WrittenSnmp): SnmpSecurity {
  const { user, community, engineId, auth = 'sha', privacy = 'aes' } = written;
  if (user === undefined) {
    for (const key of USER_KEYS) if (key in written) settings.report(key, 'is for version 3, which needs "user"');
    return { community: settings.expand('community', community ?? 'public') ?? '' };
  }
  if (community !== undefined) settings.report('community', 'is for version 2c, and cannot go with "user"');
  if (engineId === undefined && !written.inform)
    settings.report('engineId', 'is missing. A receiver knows the sender of a version 3 trap by it');
  if (written.authPassword === undefined && (written.auth ?? written.privacyPassword) !== undefined)
    settings.report('authPassword', 'is missing');
  if (written.privacyPassword === undefined && written.privacy) settings.report('privacyPassword', 'is missing');
  return {
    user: settings.expand('user', user) ?? '',
    engineId: engineId?.replace(/^0x/, ''),
    auth,
    authPassword: readPassword(settings, 'authPassword', written.authPassword),
    privacy,
    privacyPassword: readPassword(settings, 'privacyPassword', written.privacyPassword),
  };
}

export function readSnmp(settings: ChannelSettings): Omit<Channel, 'secrets'> | undefined {
  const written = settings.readWithUrl(SNMP);
  const server = written && settings.server('url', written.url, ['udp'], PORT);
  if (!server) return;
  const security = readSecurity(settings, written);
  const objectsOf = readObjects(settings, written.objects);
  const trap = (written.trap ?? DEFAULT_TRAP).replace(/^\./, '');
  const send: Send = async (alert, signal) => {
    const { sendNotification } = await import('./snmp-session.ts');
    const { bindings, unfit } = objectsOf(alert);
    await sendNotification(server, security, { trap, bindings, isInform: written.inform === true }, signal);
    return unfit.length > 0 ? `Left out ${unfit.join(', ')}, whose value does not fit its type` : undefined;
  };
  return { label: `snmp ${server.shown}`, send };
}
