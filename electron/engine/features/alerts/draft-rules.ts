import { notifyItemOf } from '../../../../shared/alerts/channel-address.ts';
import { writeDuration } from '../../../../shared/alerts/rule.ts';
import type { WrittenRule } from '../../../../shared/alerts/rules-schema.ts';
import { writeCondition, writeRulesFile } from '../../../../shared/alerts/write-rules-file.ts';
import type { RuleRequest } from '../../../../shared/api/alert-model.ts';
import type { LogId, ParseOverrides } from '../../../../shared/api/model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { storableSource } from '../../../../shared/source/remote-address.ts';
import { saveFile } from '../../output/files/save-file.ts';
import type { Source } from '../../core/source/source.ts';
import { resolveTypedPath } from '../../io/system/window-paths.ts';
import type { Log } from '../../query/log/log.ts';
import { ruleNameOf } from './channels/alert.ts';
import { checkAlertSpec } from './log-alert.ts';

const unlessEmpty = (list?: string[]): string[] | undefined => (list?.length ? list : undefined);

/** What is open in a window. */
interface OpenLogs {
  fileLog(id: LogId): Log;
  readonly sources: Source[];
}

function ruleOf(logs: OpenLogs, request: RuleRequest): WrittenRule {
  checkAlertSpec(request);
  const { files, query, hidden = [], when, cooldown, notify = [], redact } = request;
  const log = logs.fileLog(request.log);
  const sets = log.sourceSet.rotationSets.all.filter(({ id }) => !hidden.includes(id));
  if (sets.some(({ stream }) => stream && (stream.state.address === undefined || hidden.length > 0))) {
    const advice = 'Have it write to a file, and open that';
    throw new KerfError(
      'usage',
      `A rules file cannot run a command or read the window’s pipe, as ${log.name} does. ${advice}.`,
    );
  }
  /** A rule has one set of parse settings, so a setting on which the sources differ is left to detection. */
  function agreed<Key extends keyof ParseOverrides>(key: Key): ParseOverrides[Key] {
    const spellings = new Set(sets.map(({ overrides }) => JSON.stringify(overrides[key])));
    return spellings.size === 1 ? sets[0]!.overrides[key] : undefined;
  }
  return {
    name: ruleNameOf(query, log.name),
    sources: hidden.length > 0 ? sets.map(({ key }) => key) : files.paths.map(resolveTypedPath).map(storableSource),
    include: unlessEmpty(files.include),
    exclude: unlessEmpty(files.exclude),
    format: agreed('format'),
    timeFormat: agreed('timeFormat'),
    dayOrder: agreed('dayOrder'),
    encoding: agreed('encoding'),
    tz: agreed('zone'),
    extract: unlessEmpty(agreed('extract')),
    query: query || undefined,
    when: writeCondition(when),
    cooldown: cooldown > 0 ? writeDuration(cooldown) : undefined,
    redact: redact || undefined,
    notify: ['desktop', ...notify.map(notifyItemOf)],
  };
}

/** A window's alerts as the text of a rules file. */
export const draftRules = (logs: OpenLogs, requests: RuleRequest[]): string =>
  writeRulesFile(requests.map((request) => ruleOf(logs, request)));

export async function saveRules(logs: OpenLogs, requests: RuleRequest[], path: string): Promise<null> {
  const bytes = Buffer.from(draftRules(logs, requests));
  await saveFile(resolveTypedPath(path), logs.sources, (sink) => sink(bytes));
  return null;
}
