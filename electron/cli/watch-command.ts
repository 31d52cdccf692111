import { dirname, resolve } from 'node:path';
import { sanitise, oneLine } from '../../shared/alerts/sanitise-text.ts';
import type { Firing } from '../../shared/alerts/rule-timer.ts';
import { describeCondition, writeDuration } from '../../shared/alerts/rule.ts';
import { KerfError, toErrorData } from '../../shared/errors.ts';
import { NO_RULES, type RedactionRules } from '../../shared/redact/user-rules.ts';
import { counted } from '../../shared/text/describe-count.ts';
import { alertOf, headlineOf, previewOf } from '../engine/features/alerts/channels/alert.ts';
import { deliverOnce } from '../engine/features/alerts/channels/channel.ts';
import { DeliveryQueue } from '../engine/features/alerts/channels/delivery-queue.ts';
import { checkReading, readRules, type Rule } from '../engine/features/alerts/read-rules.ts';
import { RuleWatch } from '../engine/features/alerts/watch-rule.ts';
import { loadRedactionRules } from '../engine/output/redaction/redaction-rules.ts';
import { maskingStep } from '../engine/output/redaction/redaction.ts';
import { readFormatText } from '../engine/core/formats/format-files.ts';
import type { SourceSet } from '../engine/sources/source-set/source-set.ts';
import type { SliceEntry } from '../engine/query/select/read-entries.ts';
import { identityOf, statsOf } from '../engine/io/system/file-identity.ts';
import { reportWarnings, withSources } from './open-sources.ts';
import { stopSignal } from './terminal/stop-signal.ts';
import { FAILED, warn, writeOut } from './terminal/terminal.ts';

/** Within the ten seconds that a container is usually given to stop. */
const LAST_ATTEMPT_MILLISECONDS = 5000;
const PIPE_TIMEOUT_MILLISECONDS = 200;

interface Opened {
  rule: Rule;
  sourceSet: SourceSet;
}

const at = (file: string, line: number, message: string): string => sanitise(`${file}, line ${line}: ${message}`);

function loadRules(file: string): Rule[] {
  const folder = dirname(resolve(file));
  const { rules, mistakes, warnings } = readRules(readFormatText(file), folder, process.env);
  if (mistakes.length > 0)
    throw new KerfError('failure', mistakes.map(({ line, message }) => at(file, line, message)).join('\n'));
  for (const { line, message } of warnings) warn(at(file, line, message));
  // Joining the folder to each source would make a pattern of any bracket in the folder's name.
  if (process.env.KERF_HOME) process.env.KERF_HOME = resolve(process.env.KERF_HOME);
  process.chdir(folder);
  return rules;
}

/** Opens the sources of every rule, and keeps them open during the work. */
async function withRuleSources(file: string, rules: Rule[], work: (opened: Opened[]) => Promise<void>): Promise<void> {
  const opening = {
    follows: true,
    streamTimeout: PIPE_TIMEOUT_MILLISECONDS,
    outputs: [statsOf(1), statsOf(2)].filter((stats) => stats.isFile()).map(identityOf),
  };
  const opened: Opened[] = [];
  async function openNext(): Promise<void> {
    const rule = rules[opened.length];
    if (!rule) return work(opened);
    try {
      await checkReading(rule);
      await withSources(rule.sources, rule.reading, opening, (sourceSet) => {
        opened.push({ rule, sourceSet });
        if (sourceSet.sources.length === 0)
          warn(at(file, rule.line, `No log is in ${rule.sources.join(', ')} yet. One that appears will be read.`));
        reportWarnings(sourceSet);
        return openNext();
      });
    } catch (error) {
      if (opened.some((each) => each.rule === rule)) throw error;
      // The command line was sound, whatever kind of mistake the file holds.
      throw new KerfError('failure', at(file, rule.line, toErrorData(error).message));
    }
  }
  await openNext();
}

function describeRule({ rule, sourceSet }: Opened): string {
  const { length } = sourceSet.sources;
  const rows = [
    ['sources', `${rule.sources.join(', ')} (${counted(length, 'file', 'files')} now)`],
    ...Object.entries(rule.reading).map(([key, value]) => [key, [value ?? []].flat().join(', ')]),
    ['query', rule.query.trim() || 'every entry'],
    ['when', describeCondition(rule.when)],
    ['cooldown', rule.cooldown > 0 ? writeDuration(rule.cooldown) : 'none'],
    ['redact', rule.redacts ? 'yes' : ''],
    ...rule.channels.map(({ label }) => ['notify', label]),
  ];
  const lines = rows.flatMap(([key, value]) => (value ? `  ${key!.padEnd(12)}${oneLine(value, Infinity)}\n` : []));
  return `${sanitise(rule.name)}\n${lines.join('')}`;
}

async function testChannels(rules: Rule[]): Promise<void> {
  const outcomes = rules.flatMap((rule) =>
    rule.channels.map(async (channel) => {
      const trouble = await deliverOnce(channel, alertOf(rule, 'test')).catch((error: Error) => error.message);
      if (trouble) process.exitCode = FAILED;
      return `${sanitise(rule.name)}: ${channel.label}: ${trouble ?? 'Delivered.'}\n`;
    }),
  );
  for (const outcome of outcomes) await writeOut(await outcome);
}

/** Returns a function that stops it, and says whether all its alerts went out. */
function startRule({ rule, sourceSet }: Opened, redaction: RedactionRules): () => Promise<boolean> {
  const report = (message: string): void => warn(sanitise(`${rule.name}: ${message}`));
  const queues = rule.channels.map(
    (channel) => new DeliveryQueue(channel, (text) => report(`${channel.label}: ${text}`)),
  );
  function redacted(firing: Firing<SliceEntry>): Firing<SliceEntry> {
    try {
      firing.samples.forEach(maskingStep(redaction));
      return firing;
    } catch (error) {
      report(`The alert goes without its entries, which could not be redacted. ${toErrorData(error).message}`);
      return { ...firing, samples: [] };
    }
  }
  function onFiring(firing: Firing<SliceEntry>): void {
    const alert = alertOf(rule, rule.redacts ? redacted(firing) : firing);
    for (const queue of queues) queue.add(alert);
    const preview = previewOf(alert);
    process.stdout.write(`${alert.time.toISOString()} ${sanitise(headlineOf(alert))}${preview && `: ${preview}`}\n`);
  }
  const watching = new RuleWatch(sourceSet, { ...rule, onFiring, onFault: report });
  return async () => {
    const held = watching.stop();
    if (held) onFiring(held);
    return (await Promise.all(queues.map((queue) => queue.close(LAST_ATTEMPT_MILLISECONDS)))).every(Boolean);
  };
}

async function watchUntilStopped(opened: Opened[], redaction: RedactionRules): Promise<void> {
  // Alerts must go on when whoever read the output has gone.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  const stopped = stopSignal();
  const stops = opened.map((each) => startRule(each, redaction));
  process.stderr.write(`watching ${counted(opened.length, 'rule', 'rules')}\n`);
  await stopped;
  if ((await Promise.all(stops.map((stop) => stop()))).includes(false)) process.exitCode = FAILED;
}

export async function watch(file: string, flags: { check?: boolean; test?: boolean }): Promise<void> {
  const rules = loadRules(file);
  if (flags.test) return testChannels(rules);
  const redaction = rules.some(({ redacts }) => redacts) ? await loadRedactionRules() : NO_RULES;
  await withRuleSources(file, rules, (opened) =>
    flags.check ? writeOut(opened.map(describeRule).join('\n')) : watchUntilStopped(opened, redaction),
  );
}
