import type { Change } from '../../../../shared/api/pattern-model.ts';
import type { FieldValue } from '../../../../shared/entry/entry.ts';
import { parseQuery } from '../../../../shared/query/parse-query.ts';
import { termsOf, type Term } from '../../../../shared/query/query.ts';
import { loadRedactionRules } from '../../output/redaction/redaction-rules.ts';
import { redactorFor, timeoutFor } from '../../output/redaction/redaction.ts';
import type { SliceEntry } from '../../query/select/read-entries.ts';
import type { Report } from './report.ts';

type Field = readonly [name: string, value: FieldValue];

function fieldsOfTerm(term: Term): Field[] {
  if (term.kind === 'equals') return term.values.map((value) => [term.field, value]);
  if (term.kind === 'matches') return [[term.field, term.regex.source]];
  return term.kind === 'contains' ? [[term.field, term.text]] : [];
}

/** Masks every text of a report. `entries` has the entry behind each finding, where it still exists. */
export async function redactReport(report: Report, entries: readonly (SliceEntry | null)[]): Promise<Report> {
  const rules = await loadRedactionRules();
  const redactor = redactorFor(rules);
  const withTimeout = timeoutFor(rules);

  /** The fields say which of the text's values are sensitive by their names. */
  function mask(raw: string, fields: Iterable<Field> = [], message = ''): string {
    const texts = { raw, message, fields: new Map(fields), source: '' };
    withTimeout(() => redactor.maskEntry(texts));
    return texts.raw;
  }

  function maskChange(change: Change): Change {
    const field: Field[] = [[change.field, change.value]];
    const term = mask(change.term, field);
    return { ...change, term, value: mask(change.value, field), example: mask(change.example, field) };
  }

  function maskAll(): Report {
    const { changes } = report;
    const query = parseQuery(report.query);
    const queryFields = query ? termsOf(query).flatMap(({ term }) => fieldsOfTerm(term)) : [];
    return {
      ...report,
      isRedacted: true,
      name: mask(report.name),
      query: queryFields.reduce((text, field) => mask(text, [field]), mask(report.query)),
      findings: report.findings.map((finding, index) => ({
        ...finding,
        text: mask(finding.text, entries[index]?.fields, entries[index]?.message),
        note: mask(finding.note, entries[index]?.fields),
        source: mask(finding.source),
      })),
      changes: typeof changes === 'string' ? changes : { ...changes, list: changes.list.map(maskChange) },
    };
  }

  // The redactor learns users and secrets as it reads, and an early note may name one that only a later entry reveals.
  maskAll();
  return maskAll();
}
