import { resolve } from 'node:path';
import { oneLine, sanitise } from '../../../shared/alerts/sanitise-text.ts';
import { counted } from '../../../shared/text/describe-count.ts';
import { AlertRules, type AlertSummary, type RuleSummary } from '../../engine/api/services/watch.ts';
import { terminalCall } from '../terminal/progress.ts';
import { stopSignal } from '../terminal/stop-signal.ts';
import { FAILED, STDERR, STDOUT, writeOut } from '../terminal/terminal.ts';

function describeRule(rule: RuleSummary): string {
  const rows = [
    ['sources', `${rule.sources.join(', ')} (${counted(rule.fileCount, 'file', 'files')} now)`],
    ...Object.entries(rule.sourceOptions).map(([key, value]) => [key, [value ?? []].flat().join(', ')]),
    ['query', rule.query.trim() || 'every entry'],
    ['when', rule.when],
    ['cooldown', rule.cooldown ?? 'none'],
    ['redact', rule.redacts ? 'yes' : ''],
    ...rule.channels.map((label) => ['notify', label]),
  ];
  const lines = rows.flatMap(([key, value]) => (value ? `  ${key!.padEnd(12)}${oneLine(value, Infinity)}\n` : []));
  return `${sanitise(rule.name)}\n${lines.join('')}`;
}

async function testChannels(rules: AlertRules): Promise<void> {
  for (const test of rules.testChannels()) {
    const { rule, channel, error } = await test;
    if (error) process.exitCode = FAILED;
    await writeOut(`${sanitise(rule)}: ${channel}: ${error ?? 'Delivered.'}\n`);
  }
}

function printAlert({ time, headline, preview }: AlertSummary): void {
  process.stdout.write(`${time.toISOString()} ${sanitise(headline)}${preview && `: ${preview}`}\n`);
}

async function watchUntilStopped(rules: AlertRules): Promise<void> {
  // Alerts must go on when the output is closed.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  const stopped = stopSignal();
  rules.start(printAlert);
  process.stderr.write(`watching ${counted(rules.summaries.length, 'rule', 'rules')}\n`);
  await stopped;
  if (!(await rules.stop())) process.exitCode = FAILED;
}

export async function watch(file: string, flags: { check?: boolean; test?: boolean }): Promise<void> {
  const rules = new AlertRules(file, terminalCall());
  // Joining the folder to each source instead would make a glob of any bracket in the folder's name.
  if (process.env.KERF_HOME) process.env.KERF_HOME = resolve(process.env.KERF_HOME);
  process.chdir(rules.folder);
  if (flags.test) return testChannels(rules);
  try {
    await rules.open({ outputs: [STDOUT, STDERR] });
    await (flags.check ? writeOut(rules.summaries.map(describeRule).join('\n')) : watchUntilStopped(rules));
    if (rules.isIncomplete) process.exitCode = FAILED;
  } finally {
    rules.close();
  }
}
