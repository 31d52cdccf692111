// Log text appears only in code spans and fenced blocks, in which Markdown reads no markup and no links.
import { factsOf, visibleText, writeTime, type Finding, type Report } from './report.ts';

/** More backticks than any run in the text, so that the text cannot end its own code. */
function fenceFor(text: string, minLength: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((max, run) => Math.max(max, run.length), 0);
  return '`'.repeat(Math.max(minLength, longest + 1));
}

function inlineCode(text: string): string {
  const line = visibleText(text).replaceAll('\n', ' ');
  const fence = fenceFor(line, 1);
  const padding = /^[` ]|[` ]$/.test(line) ? ' ' : '';
  return fence + padding + line + padding + fence;
}

function codeBlock(text: string): string {
  const fence = fenceFor(text, 3);
  return `${fence}text\n${visibleText(text)}\n${fence}`;
}

/** A note may quote the log, so it is plain text too. */
function blockQuote(note: string): string {
  const escape = (line: string): string =>
    line
      .trim()
      .replace(/[\\`*_[\]<>&~|$]|^[#+=-]/g, '\\$&')
      .replace(/^(\d+)([.)])/, '$1\\$2');
  return visibleText(note)
    .split('\n')
    .map((line) => `> ${escape(line)}`)
    .join('  \n');
}

function findingBlocks({ time, level, source, text, note, remark }: Finding, { zone }: Report): string[] {
  const heading = [
    time === null ? 'No time' : writeTime(time, zone),
    level?.toUpperCase(),
    source && inlineCode(source),
  ];
  return [
    `### ${heading.filter(Boolean).join(' · ')}`,
    ...(note ? [blockQuote(note)] : []),
    codeBlock(text),
    ...(remark ? [`_${remark}_`] : []),
  ];
}

export function writeMarkdown(report: Report): string {
  const facts = factsOf(report).map(({ label, text, isCode }) => `- ${label}: ${isCode ? inlineCode(text) : text}`);
  const blocks = [
    `## Findings in ${inlineCode(report.name)}`,
    facts.join('\n'),
    ...report.findings.flatMap((finding) => findingBlocks(finding, report)),
  ];
  return `${blocks.join('\n\n')}\n`;
}
