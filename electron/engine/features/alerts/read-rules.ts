import { homedir } from 'node:os';
import type { Condition, Timing } from '../../../../shared/alerts/rule.ts';
import { RULE, RULES_FILE, type WrittenRule } from '../../../../shared/alerts/rules-schema.ts';
import { toErrorData } from '../../../../shared/errors.ts';
import { Extraction } from '../../../../shared/format/parse/fields/extraction.ts';
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import { readDuration } from '../../../../shared/time/duration.ts';
import { parseLayout } from '../../../../shared/time/layout.ts';
import { MILLISECOND } from '../../../../shared/time/micros.ts';
import { zoneNamed } from '../../../../shared/time/zone.ts';
import { YamlFile, type KeyPath, type LineMessage } from '../../../../shared/yaml/yaml-file.ts';
import { formatNamed, loadFormats } from '../../core/formats/known-formats.ts';
import { encodingNamed } from '../../io/encoding/name-encoding.ts';
import type { RulesContext } from './channels/channel-settings.ts';
import type { Channel } from './channels/channel.ts';
import { readChannel } from './channels/read-channel.ts';
import { Secrets } from '../../io/network/secrets.ts';

export interface Rule extends Timing {
  name: string;
  /** Where it begins in the file. */
  line: number;
  /** As written, so relative to the rules file. */
  sources: string[];
  parseOptions: Pick<WrittenRule, 'format' | 'timeFormat' | 'dayOrder' | 'encoding' | 'tz'> & {
    include?: string[];
    exclude?: string[];
    extract?: string[];
  };
  query: string;
  redacts: boolean;
  channels: Channel[];
}

export interface RulesFileContent {
  /** Empty if the file has an error. */
  rules: Rule[];
  errors: LineMessage[];
  warnings: LineMessage[];
}

const WORDING = {
  subject: 'A rules file',
  oneDocument: 'A rules file is one document. Put all rules in one list.',
  quoting: 'Put queries, patterns and anything with ${…} in single quotes.',
};

const listed = (texts?: string | string[]): string[] | undefined => (typeof texts === 'string' ? [texts] : texts);

function readMilliseconds(yaml: YamlFile, path: KeyPath, text: string, min: number): number {
  const length = Math.round((readDuration(text) ?? NaN) / MILLISECOND);
  if (!Number.isSafeInteger(length)) yaml.report(path, 'must be a length of time, such as 30s, 10m or 1h');
  else if (length < min) yaml.report(path, 'must be longer than zero');
  return length;
}

function readCondition(yaml: YamlFile, path: KeyPath, when: WrittenRule['when']): Condition {
  const { count, within, absent } = when ?? {};
  if (absent !== undefined && (count ?? within) === undefined)
    return { kind: 'absent', absent: readMilliseconds(yaml, [...path, 'absent'], absent, 1) };
  if (absent === undefined && count !== undefined && within !== undefined)
    return { kind: 'count', count, within: readMilliseconds(yaml, [...path, 'within'], within, 1) };
  if (when) yaml.report(path, 'must be like { count: 3, within: 1m } or { absent: 10m }. Leave it out for any match');
  return { kind: 'match' };
}

function readRule(context: RulesContext, path: KeyPath): Rule | undefined {
  const { yaml } = context;
  const written = yaml.read(RULE, path);
  if (!written) return;
  const {
    name,
    sources,
    include,
    exclude,
    extract,
    query = '',
    when,
    cooldown = '0s',
    redact,
    notify,
    ...parseOptions
  } = written;
  const check = (key: string, read: () => unknown): void => {
    try {
      read();
    } catch (error) {
      yaml.report([...path, key], `is invalid. ${toErrorData(error).message.replace(/\.$/, '')}`);
    }
  };
  check('query', () => parseQuery(query));
  check('extract', () => extract && new Extraction([extract].flat()));
  check('timeFormat', () => parseOptions.timeFormat && parseLayout(parseOptions.timeFormat));
  check('tz', () => parseOptions.tz && zoneNamed(parseOptions.tz));
  if ([sources].flat().includes('-'))
    yaml.report([...path, 'sources'], 'cannot be standard input. Name a file or a pipe');
  return {
    name,
    line: yaml.lineOf(path),
    sources: [sources].flat().map((source) => source.replace(/^~(?=[\\/])/, homedir)),
    parseOptions: { ...parseOptions, include: listed(include), exclude: listed(exclude), extract: listed(extract) },
    query,
    when: readCondition(yaml, [...path, 'when'], when),
    cooldown: readMilliseconds(yaml, [...path, 'cooldown'], cooldown, 0),
    redacts: redact === true,
    channels: notify.flatMap((item, index) => readChannel(context, [...path, 'notify', index], item) ?? []),
  };
}

/** Reads the text of a rules file that lies in `folder`. It connects to nothing and runs nothing. */
export function readRules(text: string, folder: string, environment: NodeJS.ProcessEnv): RulesFileContent {
  const yaml = new YamlFile(text, WORDING);
  const warnings: LineMessage[] = [];
  const warn = (path: KeyPath, message: string): void => void warnings.push({ line: yaml.lineOf(path), message });
  const context = { yaml, folder, warn, secrets: new Secrets(environment) };
  const rules: Rule[] = [];
  for (const index of yaml.read(RULES_FILE)?.rules.keys() ?? []) {
    const rule = readRule(context, ['rules', index]);
    const duplicate = rules.find(({ name }) => name === rule?.name);
    if (duplicate)
      yaml.report(['rules', index, 'name'], `is also that of the rule on line ${duplicate.line}. Choose another`);
    if (rule) rules.push(rule);
  }
  return { rules: yaml.errors.length > 0 ? [] : rules, errors: yaml.errors, warnings };
}

/**
 * Loads the rule's format. An invalid format or encoding would otherwise be reported only once there is a log to read.
 */
export async function checkParseSettings({ parseOptions: { format, encoding } }: Rule): Promise<void> {
  await loadFormats(format);
  if (format !== undefined) formatNamed(format);
  if (encoding !== undefined) await encodingNamed(encoding, null);
}
