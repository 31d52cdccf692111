// What a webhook is sent for a chat. Nothing in a log or a rule's name can mention anyone or add markup.
import { hostname } from 'node:os';
import { escapeHtml } from '../../../../../shared/alerts/sanitise-text.ts';
import { entriesAsText, headlineOf, type Alert } from './alert.ts';

/** Of a text object in a section block. Slack refuses a longer one, and an empty one. */
const SLACK_TEXT_LIMIT = 3000;
const DISCORD_CONTENT_LIMIT = 2000;
const DISCORD_SUPPRESS_EMBEDS = 1 << 2;
/** Teams takes 28 kB in all, and a character takes at most three bytes, or two if JSON escapes it. */
const TEAMS_TEXT_LIMIT = 6000;
const TEAMS_MAX_LINES = 60;
const TELEGRAM_TEXT_LIMIT = 4096;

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

/** Unlike a TextBlock, a TextRun is not read as Markdown. */
const textRun = (text: string, style: object): object => ({
  type: 'RichTextBlock',
  spacing: 'None',
  inlines: [{ type: 'TextRun', text, ...style }],
});

/** An Adaptive Card, as the webhook of a Teams workflow takes it. Each line is a block, so that it stays a line. */
export function teamsBody(alert: Alert): string {
  const lines = entriesAsText(alert, TEAMS_TEXT_LIMIT).split('\n').filter(Boolean);
  if (lines.length > TEAMS_MAX_LINES) lines.splice(TEAMS_MAX_LINES - 2, lines.length - TEAMS_MAX_LINES + 1, '…');
  const card = {
    type: 'AdaptiveCard',
    version: '1.2',
    msteams: { width: 'Full' },
    body: [
      textRun(titleOf(alert), { weight: 'Bolder' }),
      ...lines.map((line) => textRun(line, { fontType: 'Monospace' })),
    ],
  };
  return JSON.stringify({
    type: 'message',
    attachments: [{ contentType: 'application/vnd.microsoft.card.adaptive', contentUrl: null, content: card }],
  });
}

/** With no `parse_mode` nothing is markup, and within code Telegram finds no mention or link. Offsets are in UTF-16. */
export function telegramBody(alert: Alert, chat: string | null): string {
  const title = titleOf(alert);
  const entries = entriesAsText(alert, TELEGRAM_TEXT_LIMIT - title.length - 1).trimEnd();
  const entities = [
    { type: 'code', offset: 0, length: title.length },
    { type: 'pre', offset: title.length + 1, length: entries.length },
  ];
  return JSON.stringify({
    chat_id: chat,
    text: `${title}\n${entries}`.trimEnd(),
    entities: entities.filter(({ length }) => length > 0),
    link_preview_options: { is_disabled: true },
  });
}
