import { dirname, resolve } from 'node:path';
import type { Firing } from '../../../../shared/alerts/rule-timer.ts';
import { describeCondition, writeDuration } from '../../../../shared/alerts/rule.ts';
import { sanitise } from '../../../../shared/alerts/sanitise-text.ts';
import { KerfError, toErrorData } from '../../../../shared/errors.ts';
import { NO_RULES, type RedactionRules } from '../../../../shared/redact/user-rules.ts';
import { createWarning } from '../../../../shared/warning.ts';
import { storableSource } from '../../../../shared/source/remote-address.ts';
import { readFormatText } from '../../core/formats/format-files.ts';
import { alertOf, headlineOf, previewOf } from '../../features/alerts/channels/alert.ts';
import { deliverOnce } from '../../features/alerts/channels/channel.ts';
import { DeliveryQueue } from '../../features/alerts/channels/delivery-queue.ts';
import { checkParseSettings, readRules, type Rule } from '../../features/alerts/read-rules.ts';
import { redactFiring } from '../../features/alerts/redact-firing.ts';
import { RuleWatch } from '../../features/alerts/watch-rule.ts';
import { loadRedactionRules } from '../../output/redaction/redaction-rules.ts';
import type { SliceEntry } from '../../query/select/read-entries.ts';
import type { Call } from '../log/call.ts';
import { OpenedLog, type OpenSettings } from '../log/opened-log.ts';

/** Within the ten seconds that a container is usually given to stop. */
const LAST_ATTEMPT_MILLISECONDS = 5000;
const PIPE_TIMEOUT_MILLISECONDS = 200;

/** A rule as it is in effect. */
export interface RuleSummary {
  name: string;
  sources: string[];
  fileCount: number;
  /** The options for reading its sources, by their keys in the file. */
  sourceOptions: Record<string, string | string[] | undefined>;
  query: string;
  when: string;
  cooldown: string | null;
  redacts: boolean;
  channels: string[];
}

export interface ChannelTest {
  rule: string;
  channel: string;
  error: string | null;
}

export interface AlertSummary {
  time: Date;
  headline: string;
  preview: string;
}

interface OpenedRule {
  rule: Rule;
  log: OpenedLog;
}

/** The rules of a file: `open` their sources, `start`, `stop` and `close`. */
export class AlertRules {
  /** The file's folder. Sources are relative to it, so the host makes it the working folder before `open`. */
  readonly folder: string;

  readonly #file: string;
  readonly #call: Call;
  readonly #rules: Rule[];
  readonly #opened: OpenedRule[] = [];
  #redaction: RedactionRules = NO_RULES;
  #stops: (() => Promise<boolean>)[] = [];

  /** Reads the file, and throws all its errors as one. */
  constructor(file: string, call: Call) {
    this.folder = dirname(resolve(file));
    this.#file = file;
    this.#call = call;
    const { rules, errors, warnings } = readRules(readFormatText(file), this.folder, process.env);
    if (errors.length > 0)
      throw new KerfError('failure', errors.map(({ line, message }) => this.#at(line, message)).join('\n'));
    for (const { line, message } of warnings)
      call.onWarning(createWarning('rules-file', this.#at(line, message), { path: file, line }));
    this.#rules = rules;
  }

  /** Whether a source of some rule could not be read in full. */
  get isIncomplete(): boolean {
    return this.#opened.some(({ log }) => log.isIncomplete);
  }

  get summaries(): RuleSummary[] {
    return this.#opened.map(({ rule, log }) => ({
      name: rule.name,
      sources: rule.sources.map(storableSource),
      fileCount: log.sourceSet.sources.length,
      sourceOptions: rule.parseOptions,
      query: rule.query,
      when: describeCondition(rule.when),
      cooldown: rule.cooldown > 0 ? writeDuration(rule.cooldown) : null,
      redacts: rule.redacts,
      channels: rule.channels.map(({ label }) => label),
    }));
  }

  /** Sends a test alert through every channel at once. None of the promises rejects. */
  testChannels(): Promise<ChannelTest>[] {
    return this.#rules.flatMap((rule) =>
      rule.channels.map(async (channel) => {
        const error = await deliverOnce(channel, alertOf(rule, 'test')).catch(({ message }: Error) => message);
        return { rule: rule.name, channel: channel.label, error: error ?? null };
      }),
    );
  }

  async open({ outputs }: Pick<OpenSettings, 'outputs'>): Promise<void> {
    if (this.#rules.some(({ redacts }) => redacts)) this.#redaction = await loadRedactionRules();
    const { onWarning } = this.#call;
    const settings = { follows: true, streamTimeout: PIPE_TIMEOUT_MILLISECONDS, outputs };
    for (const rule of this.#rules) {
      const log = await this.#openLog(rule, settings);
      this.#opened.push({ rule, log });
      if (log.sourceSet.sources.length === 0) {
        const message = `No log is in ${rule.sources.map(storableSource).join(', ')} yet. One that appears will be read.`;
        onWarning(createWarning('rules-file', this.#at(rule.line, message), { path: this.#file, line: rule.line }));
      }
      log.reportWarnings(onWarning);
    }
  }

  /** `onAlert` hears of each alert as it is handed to the rule's channels. */
  start(onAlert: (alert: AlertSummary) => void): void {
    this.#stops = this.#opened.map((opened) => this.#startRule(opened, onAlert));
  }

  /** Sends the alerts held by a cooldown, and resolves to whether all alerts were delivered. */
  async stop(): Promise<boolean> {
    const delivered = await Promise.all(this.#stops.map((stop) => stop()));
    for (const { log } of this.#opened) log.throwIfStreamFailed();
    return delivered.every(Boolean);
  }

  close(): void {
    for (const { log } of this.#opened) log.close();
  }

  #at(line: number, message: string): string {
    return sanitise(`${this.#file}, line ${line}: ${message}`);
  }

  async #openLog(rule: Rule, settings: OpenSettings): Promise<OpenedLog> {
    try {
      await checkParseSettings(rule);
      return await OpenedLog.open(rule.sources, rule.parseOptions, settings, this.#call);
    } catch (error) {
      // The caller's request was valid, so an error in the file is never one of usage.
      throw new KerfError('failure', this.#at(rule.line, toErrorData(error).message));
    }
  }

  /** Returns a function that stops the rule. */
  #startRule({ rule, log }: OpenedRule, onAlert: (alert: AlertSummary) => void): () => Promise<boolean> {
    const report = (message: string): void =>
      this.#call.onWarning(createWarning('rule-failed', sanitise(`${rule.name}: ${message}`), { rule: rule.name }));
    const queues = rule.channels.map(
      (channel) => new DeliveryQueue(channel, (text) => report(`${channel.label}: ${text}`)),
    );
    const redacted = (firing: Firing<SliceEntry>): Firing<SliceEntry> => redactFiring(firing, this.#redaction, report);
    function onFiring(firing: Firing<SliceEntry>): void {
      const alert = alertOf(rule, rule.redacts ? redacted(firing) : firing);
      for (const queue of queues) queue.add(alert);
      onAlert({ time: alert.time, headline: headlineOf(alert), preview: previewOf(alert) });
    }
    const watch = new RuleWatch(log.sourceSet, { ...rule, onFiring, onError: report });
    return async () => {
      const held = watch.stop();
      if (held) onFiring(held);
      return (await Promise.all(queues.map((queue) => queue.close(LAST_ATTEMPT_MILLISECONDS)))).every(Boolean);
    };
  }
}
