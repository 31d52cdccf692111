import { oneLine } from '../../../../../shared/alerts/sanitise-text.ts';
import type { KeyPath } from '../../../../../shared/yaml/yaml-file.ts';
import { ChannelSettings, type RulesContext } from './channel-settings.ts';
import type { Channel } from './channel.ts';
import { readCommand } from './command.ts';
import { sendToDesktop } from './desktop.ts';
import { readGraphite } from './graphite.ts';
import { readMail } from './mail.ts';
import { readRiemann } from './riemann.ts';
import { readSnmp } from './snmp.ts';
import { readSyslog } from './syslog.ts';
import { readWebhook } from './webhook.ts';

const CHANNELS = {
  webhook: readWebhook,
  mail: readMail,
  syslog: readSyslog,
  snmp: readSnmp,
  riemann: readRiemann,
  graphite: readGraphite,
  command: readCommand,
};

/** Reads one item of `notify`. Errors are reported to the context. */
export function readChannel(context: RulesContext, path: KeyPath, item: unknown): Channel | undefined {
  const { yaml, secrets } = context;
  if (item === 'desktop') return { label: 'desktop', send: sendToDesktop, secrets };
  const [[kind = '', value] = [], ...others] = Object.entries(item instanceof Object ? item : {});
  if (!Object.hasOwn(CHANNELS, kind) || others.length > 0) {
    const kinds = Object.keys(CHANNELS).map((name) => `${name}:`);
    const choices = `desktop, ${kinds.slice(0, -1).join(', ')} or ${kinds.at(-1)}`;
    yaml.report(path, `must list channels, each after its own dash: ${choices}`);
    return;
  }
  const isShort = typeof value === 'string' || Array.isArray(value);
  const channel = CHANNELS[kind as keyof typeof CHANNELS](new ChannelSettings(context, [...path, kind], isShort));
  return channel && { ...channel, label: oneLine(channel.label), secrets };
}
