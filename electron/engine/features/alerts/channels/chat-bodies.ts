// What a webhook is sent for Slack and Discord. Nothing in a log or a rule's name can mention anyone or add markup.
import { hostname } from 'node:os';
import { escapeHtml } from '../../../../../shared/alerts/sanitise-text.ts';
import { entriesAsText, headlineOf, type Alert } from './alert.ts';

/** Of a text object in a section block. Slack refuses a longer one, and an empty one. */
const SLACK_TEXT_LIMIT = 3000;
const DISCORD_CONTENT_LIMIT = 2000;
const DISCORD_SUPPRESS_EMBEDS = 1 << 2;

const titleOf = (alert: Alert): string => `${headlineOf(alert)}, on ${hostname()}`;

const plainSection = (text: string): object => ({ type: 'section', text: { type: 'plain_text', text, emoji: false } });

export function slackBody(alert: Alert): string {
  const title = escapeHtml(titleOf(alert));
  const texts = [title, entriesAsText(alert, SLACK_TEXT_LIMIT, escapeHtml)].filter((text) => text.trim() !== '');
  return JSON.stringify({ text: title, mrkdwn: false, blocks: texts.map(plainSection) });
}

/** A code block has no escapes, so a zero-width space keeps backticks from ever closing it. */
const withinCodeBlock = (text: string): string => text.replaceAll('`', '`\u200b');

export function discordBody(alert: Alert): string {
  const title = `**${titleOf(alert).replace(/[\\*_~`|<>[\]@]/g, '\\$&')}**`;
  const fenced = (text: string): string => `${title}\n\`\`\`\n${text}\n\`\`\``;
  const entries = entriesAsText(alert, DISCORD_CONTENT_LIMIT - fenced('').length, withinCodeBlock);
  return JSON.stringify({
    content: entries === '' ? title : fenced(entries),
    allowed_mentions: { parse: [] },
    flags: DISCORD_SUPPRESS_EMBEDS,
  });
}
