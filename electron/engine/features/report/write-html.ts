// One file with no scripts that loads nothing. Its policy makes a browser hold it to that.
import { counted } from '../../../../shared/text/describe-count.ts';
import { markup, type Markup } from './html-text.ts';
import { cellsOf, factsOf, writeRange, writeTime, type Finding, type Report } from './report.ts';
import { timelineChart } from './timeline-chart.ts';

const STYLE = markup`
:root { color-scheme: light dark; --text: #1c2230; --muted: #5b6577; --page: #fff; --panel: #f7f8fa; --line: #e1e4ea;
  --accent: #1d5bd0; --red: #be1e2d; --amber: #8f5400; --bar: #bcc4d2 }
@media (prefers-color-scheme: dark) {
  :root { --text: #dce1ea; --muted: #959fb1; --page: #14171c; --panel: #1a1e25; --line: #292e38;
    --accent: #7db0ff; --red: #ff8a8a; --amber: #eab559; --bar: #566175 }
}
body { max-width: 1000px; margin: 32px auto; padding: 0 20px; background: var(--page); color: var(--text);
  font: 14px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { font-size: 22px } h2 { margin: 32px 0 8px; font-size: 16px } h3 { margin: 20px 0 6px; font-size: 13px }
code, pre { font: 12px/1.5 ui-monospace, monospace }
pre { margin: 6px 0; padding: 8px 12px; border: 1px solid var(--line); border-radius: 6px; background: var(--panel);
  white-space: pre-wrap }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 2px 16px; align-items: baseline } dd, figure { margin: 0 }
dt, th, small, figcaption, .axis { color: var(--muted); font-weight: 400 }
blockquote { margin: 6px 0; padding-left: 10px; border-left: 2px solid var(--accent); white-space: pre-wrap }
h3 span { margin-right: 10px } h3 .number { color: var(--accent) }
h3 .error, h3 .fatal { color: var(--red) } h3 .warn { color: var(--amber) }
table { width: 100%; border-collapse: collapse } td small { display: block }
th, td { padding: 5px 12px 5px 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: baseline }
th, td:not(:nth-child(2)) { white-space: nowrap } tr > :nth-child(n + 3) { text-align: right }
figcaption, .axis { display: flex; flex-wrap: wrap; gap: 0 14px; font-size: 12px }
.axis { justify-content: space-between; margin: 2px 0 16px } svg { display: block; border-bottom: 1px solid var(--line) }
path, i { color: var(--bar); fill: currentColor } i { display: inline-block; width: 8px; height: 8px; margin-right: 5px; background: currentColor }
figure .notice { color: #58aebc } figure .warn { color: #e5a63a } figure .error { color: #d8343f } figure .fatal { color: #a3142a }
.range { fill: var(--accent); opacity: 0.12 } line { stroke: var(--accent) }
text { fill: var(--accent); font-size: 12px; text-anchor: middle }
`;

function findingSection(
  { time, level, source, text, note, remark }: Finding,
  number: number,
  { zone }: Report,
): Markup {
  // A browser drops the first line break in a `pre`, so one is written that is not the entry's.
  return markup`<section id="finding-${number}">
<h3><span class="number">${number}</span> <span>${time === null ? 'No time' : writeTime(time, zone)}</span>
${level && markup`<span class="${level}">${level.toUpperCase()}</span>`} <small>${source}</small></h3>
${note && markup`<blockquote>${note}</blockquote>`}
<pre>\n${text}</pre>${remark && markup`<small>${remark}</small>`}
</section>
`;
}

function changesTable({ changes, zone }: Report): Markup {
  if (typeof changes === 'string') return markup`<p>${changes}</p>`;
  const compared = markup`<p>${writeRange(changes.range, zone)}, compared with the rest of the log.</p>`;
  if (changes.total === 0) return markup`${compared}<p>Nothing stands out.</p>`;
  const rows = changes.list.map((change) => {
    const { kind, inside, outside } = cellsOf(change);
    const subject = change.field === 'pattern' ? change.value : change.term;
    return markup`<tr><td>${kind}</td><td><code>${subject}</code><small>${change.example !== subject && change.example}</small></td>
<td>${inside}</td><td>${outside}</td></tr>`;
  });
  const omitted = changes.total - changes.list.length;
  return markup`${compared}<table>
<tr><th>Change</th><th>Pattern or value</th><th>Inside</th><th>Outside</th></tr>
${rows}</table>${omitted > 0 && markup`<p>Not listed: ${counted(omitted, 'further change', 'further changes')}.</p>`}`;
}

export function writeHtml(report: Report): string {
  const { name, timeline, findings } = report;
  const facts = factsOf(report).map(
    ({ label, text, isCode }) => markup`<dt>${label}</dt><dd>${isCode ? markup`<code>${text}</code>` : text}</dd>`,
  );
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Findings in ${name}</title>
<style>${STYLE}</style>
</head>
<body><main>
<h1>Findings in ${name}</h1>
<dl>${facts}</dl>
${timeline && markup`<h2>Timeline</h2>${timelineChart(timeline, report)}`}
<h2>Entries</h2>
${findings.map((finding, index) => findingSection(finding, index + 1, report))}
<h2>What changed</h2>
${changesTable(report)}
</main></body>
</html>
`.text;
}
