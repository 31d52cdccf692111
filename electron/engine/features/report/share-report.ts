import type { ReportRequest } from '../../../../shared/api/export-model.ts';
import type { SavedSlice } from '../../../../shared/api/model.ts';
import type { Source } from '../../core/source/source.ts';
import type { CallContext } from '../../io/async/call-context.ts';
import { saveBytes } from '../../output/files/save-slice.ts';
import type { View } from '../../query/view/view.ts';
import { buildReport } from './build-report.ts';
import { writeHtml } from './write-html.ts';
import { writeMarkdown } from './write-markdown.ts';

export async function writeReport(view: View, request: ReportRequest, context: CallContext) {
  const report = await buildReport(view, request, context);
  const text = request.format === 'html' ? writeHtml(report) : writeMarkdown(report);
  return { text, entries: report.findings.length };
}

/** `sources` are all that are open, none of which may be overwritten. */
export async function saveReport(
  view: View,
  { path, ...request }: ReportRequest & { path: string },
  sources: Source[],
  context: CallContext,
): Promise<SavedSlice> {
  const { text, entries } = await writeReport(view, request, context);
  view.log.sourceSet.ignore(path);
  const { bytes } = await saveBytes(path, { sources }, (sink) => sink(Buffer.from(text)));
  return { path, entries, bytes };
}
