import { MAX_FINDINGS, type ReportRequest } from '../../../../shared/api/export-model.ts';
import type { Position } from '../../../../shared/api/model.ts';
import type { LocatedBookmark } from '../../../../shared/api/workspace-model.ts';
import { KerfError } from '../../../../shared/errors.ts';
import { describeCount } from '../../../../shared/text/describe-count.ts';
import type { Range } from '../../../../shared/time/micros.ts';
import { zoneNamed } from '../../../../shared/time/zone.ts';
import { changesInLog } from '../../analysis/analyse-log.ts';
import { countTimelineApart } from '../../analysis/timeline/count-timeline.ts';
import { MATCH_LENGTH, OFFSET } from '../../core/scan/matches.ts';
import type { CallContext } from '../../io/async/call-context.ts';
import { timeSliced } from '../../io/async/time-slicing.ts';
import { withBatches } from '../../output/files/save-view.ts';
import type { Batches } from '../../query/select/batch.ts';
import { entryReader, readSliceEntry, type SliceEntry } from '../../query/select/read-entries.ts';
import type { View } from '../../query/view/view.ts';
import { listBookmarks } from '../workspace/bookmarks.ts';
import { redactReport } from './redact-report.ts';
import type { Finding, Report } from './report.ts';

const MAX_ENTRY_LENGTH = 20_000;
/** Of the entries as they are read, before they are cut. */
const MAX_TOTAL_LENGTH = 64 * 1024 * 1024;
const MAX_CHANGES = 25;
const TIMELINE_BUCKETS = 160;

type Found = { finding: Finding; entry: SliceEntry | null };

function foundOf(entry: SliceEntry, note: string): Found {
  const { time, level, source, raw } = entry;
  return { entry, finding: { time, level, source, text: raw, note, remark: null } };
}

function readBookmark({ log }: View, { place, anchor, level, excerpt, note }: LocatedBookmark): Found {
  if (place.kind !== 'here') {
    const remark = 'The entry is not in the open files. This is the start of its message.';
    return { entry: null, finding: { time: anchor.time, level, source: '', text: excerpt, note, remark } };
  }
  const source = log.sources[place.position.source]!;
  const { offset } = place.position;
  const end = source.finder.firstEntryStart(offset + 1)?.offset ?? source.size;
  return foundOf(readSliceEntry(source.spec, offset, end), note);
}

async function* readSelection(view: View, batches: Batches, bookmarks: LocatedBookmark[]): AsyncGenerator<Found> {
  const keyOf = ({ source, offset }: Position): string => `${source} ${offset}`;
  const notes = new Map(
    bookmarks.flatMap(({ place, note }) => (place.kind === 'here' && note ? [[keyOf(place.position), note]] : [])),
  );
  const read = entryReader();
  for await (const batch of batches) {
    const { id } = batch.spec.extent.byteSource;
    const source = view.log.sources.findIndex(({ spec }) => spec.extent.byteSource.id === id);
    let row = 0;
    for (const entry of read(batch)) {
      const members = batch.groups?.[row]!.entries ?? [{ source, offset: batch.matches[row * MATCH_LENGTH + OFFSET]! }];
      row++;
      yield foundOf(entry, members.flatMap((member) => notes.get(keyOf(member)) ?? []).join('\n'));
    }
  }
}

async function collect(found: AsyncIterable<Found>): Promise<Found[]> {
  const all: Found[] = [];
  let length = 0;
  for await (const each of found) {
    length += each.finding.text.length;
    if (all.push(each) > MAX_FINDINGS || length > MAX_TOTAL_LENGTH) {
      const limit = `${describeCount(MAX_FINDINGS)} entries or ${MAX_TOTAL_LENGTH / 2 ** 20} MB`;
      throw new KerfError('failure', `A report holds at most ${limit}. Select fewer, or use Save slice.`);
    }
  }
  if (all.length === 0) throw new KerfError('failure', 'There is nothing to share. Bookmark or select some entries.');
  return all;
}

async function readFindings(view: View, { run }: ReportRequest, context: CallContext): Promise<Found[]> {
  const bookmarks = await listBookmarks(view.log, context.signal);
  if (run) return withBatches(view, run, false, context, (batches) => collect(readSelection(view, batches, bookmarks)));
  async function* readAll(): AsyncGenerator<Found> {
    for (const bookmark of bookmarks) yield await timeSliced(() => readBookmark(view, bookmark), context.signal);
  }
  return collect(readAll());
}

function spanOfFindings(findings: readonly Finding[]): Range | null {
  const times = findings.flatMap(({ time }) => time ?? []);
  const [from, last] = [Math.min(...times), Math.max(...times)];
  return from < last ? { from, until: last + 1 } : null;
}

/** In the view's range, or else in the time that the findings span. */
async function findChanges(view: View, findings: Finding[], context: CallContext): Promise<Report['changes']> {
  const range = view.filter.range ?? spanOfFindings(findings);
  if (!range) return 'Nothing was compared, as no range was chosen.';
  try {
    const spec = { query: view.queryText, range, hidden: [...view.hidden], grouping: view.grouping };
    const { changes } = await changesInLog(view.log, spec, context);
    return { range, list: changes.slice(0, MAX_CHANGES), total: changes.length };
  } catch (error) {
    // A range that holds all of the log or none of it must not cost the user the rest of the report.
    if (error instanceof KerfError && error.kind !== 'cancelled') return `Nothing was compared. ${error.message}`;
    throw error;
  }
}

/** After redaction, which could miss a secret that has been cut in two. */
function shortened(finding: Finding): Finding {
  if (finding.text.length <= MAX_ENTRY_LENGTH) return finding;
  const remark = `Cut after ${describeCount(MAX_ENTRY_LENGTH)} characters.`;
  return { ...finding, text: finding.text.slice(0, MAX_ENTRY_LENGTH), remark };
}

export async function buildReport(view: View, request: ReportRequest, caller: CallContext): Promise<Report> {
  const context: CallContext = { signal: caller.signal, onProgress: ({ done }) => caller.onProgress({ done }) };
  const zone = zoneNamed(request.zone);
  await view.log.whenDecompressed(context.signal, () => context.onProgress({ done: 0 }));
  const found = await readFindings(view, request, context);
  const findings = found.map(({ finding }) => finding);
  const isHtml = request.format === 'html';
  const zoneOffset = Math.round(zone.offsetAt(findings[0]!.time ?? 0));
  const buckets = { view: view.id, span: null, mostBuckets: TIMELINE_BUCKETS, zoneOffset };
  const plain: Report = {
    name: view.log.name,
    zone,
    query: view.queryText,
    range: view.filter.range,
    groupedBy: view.grouping?.by ?? [],
    isRedacted: false,
    findings,
    timeline: isHtml ? await countTimelineApart(view, buckets, context) : null,
    changes: isHtml ? await findChanges(view, findings, context) : '',
  };
  const entries = found.map(({ entry }) => entry);
  const report = request.redact ? await redactReport(plain, entries) : plain;
  return { ...report, findings: report.findings.map(shortened) };
}
